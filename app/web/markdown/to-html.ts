import createMarkdownIt, { type MarkdownIt, type StateInline, type Token } from "markdown-it";
import { RELATIVE_TARGET } from "../../../text/blocks.ts";
import { endListsAtNewSentences } from "../../../text/list-ends.ts";
import { carefulEmphasis } from "./emphasis.ts";

const OUTSIDE = /^(?:https?:\/\/|mailto:)/i;

function marker(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== "[") return false;
  const ahead = state.src.slice(state.pos, Math.min(state.posMax, state.pos + 6));
  const [whole, n] = /^\[(\d+)\]/.exec(ahead) ?? [];
  if (!whole || !n) return false;
  if (!silent) {
    // A marker never starts a line by itself.
    if (state.pending.endsWith(" ")) state.pending = `${state.pending.trimEnd()}\u00a0`;
    state.push("marker", "", 0).content = n;
  }
  state.pos += whole.length;
  return true;
}

/** The one backslash that is an escape: it keeps a line of prose from opening a fence, a heading or the like. */
function lineEscape(state: StateInline): boolean {
  const { src, pos } = state;
  if (src[pos] !== "\\" || (src[pos - 1] ?? "\n") !== "\n") return false;
  if (!/^(?:```|~~~|[#>*+-]+\s|\[[^\]]*\]:)/.test(src.slice(pos + 1, pos + 80))) return false;
  state.pos++;
  return true;
}

function openLink(target: unknown, escape: (text: string) => string): string {
  return OUTSIDE.test(String(target)) ? `<a href="${escape(String(target))}">` : "<a>";
}

function createParser(): MarkdownIt {
  const parser = createMarkdownIt({ html: false, linkify: true }).use(endListsAtNewSentences);
  const { escapeHtml } = parser.utils;
  const { rules } = parser.renderer;
  // Prose is not escaped, so any other backslash is a backslash.
  parser.inline.ruler.at("escape", lineEscape);
  parser.inline.ruler.at("emphasis", carefulEmphasis);
  parser.linkify.set({ fuzzyLink: false, fuzzyEmail: false });
  // Of a relative link only the words are shown. Any other target leaves the text as it is: `<std::string>` and `handlers[i](event)` are no links.
  parser.validateLink = (url) => OUTSIDE.test(url) || RELATIVE_TARGET.test(url);

  const at = (tokens: Token[], index: number): Token => tokens[index]!;
  const code = (tokens: Token[], index: number): string => {
    const { info, content } = at(tokens, index);
    const language = /^[\w+#-]*/.exec(info.trim())?.[0] ?? "";
    return `<pre data-language="${language}"><code>${escapeHtml(content.replace(/\n$/, ""))}</code></pre>\n`;
  };
  rules.fence = rules.code_block = code;
  rules.link_open = (tokens, index) => openLink(at(tokens, index).attrGet("href"), escapeHtml);
  rules.image = (tokens, index) => {
    const image = at(tokens, index);
    return `${openLink(image.attrGet("src"), escapeHtml)}${escapeHtml(image.content || "image")}</a>`;
  };
  rules.marker = (tokens, index) => `<sup data-marker="${at(tokens, index).content}"></sup>`;
  // Alignment would come as a style attribute, which the content security policy forbids.
  rules.th_open = () => "<th>";
  rules.td_open = () => "<td>";
  // A post's headings must not outrank the page's own.
  rules.heading_open = () => '<p class="heading">';
  rules.heading_close = () => "</p>\n";
  return parser;
}

const postParser = createParser();
// A line such as `[1]: https://…` must not turn markers into links.
const answerParser = createParser().disable("reference");
answerParser.inline.ruler.before("link", "marker", marker);

/** With `markers`, each `[n]` outside code becomes an empty `<sup data-marker>`. */
export function toHtml(markdown: string, { markers = false } = {}): string {
  return (markers ? answerParser : postParser).render(markdown);
}
