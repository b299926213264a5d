const STEP = "    ";
/** Bounds what a run of unclosed braces can add to a page's size. */
const MAX_DEPTH = 12;

/** Languages with blocks that no bracket marks. To indent some of their lines would misstate the rest. */
const UNBRACKETED = new Set(["python", "ruby", "bash", "sql", "latex"]);
const TAGGED = new Set(["html", "xml"]);
/** In these a `'` that opens no character is something else, such as a lifetime. */
const CHARACTER_QUOTES = new Set(["c", "cpp", "objectivec", "java", "csharp", "go", "rust", "swift"]);

// Strings and comments are matched only so that the brackets inside them are passed over.
const PASSED_OVER = String.raw`"(?:[^"\\\n]|\\.){0,2000}"|\x60[^\x60]{0,4000}\x60|(?<!:)//.*|/\*[^]{0,4000}?\*/`;
const BRACKET = String.raw`(?<opens>[([{])|(?<closes>[)\]}])|(?<ends>;$)`;
const MARKS = {
  characters: new RegExp(String.raw`${PASSED_OVER}|'(?:[^'\\\n]|\\.{1,9}?)'|${BRACKET}`, "gm"),
  strings: new RegExp(String.raw`${PASSED_OVER}|'(?:[^'\\\n]|\\.){0,2000}'|^# .*|${BRACKET}`, "gm"),
  tags: /<!--[^]{0,4000}?-->|<[\w:.-]{1,80}[^<>]{0,2000}\/>|<?(?<opens>(?<=<)[a-z][\w:.-]*|\{)|(?:<\/)?(?<closes>(?<=<\/)[\w:.-]+|\})/gi,
};
const OPENERS: Record<string, string> = { ")": "(", "]": "[", "}": "{" };

const DIRECTIVE = /^# ?(include|import|define|undef|if|ifn?def|elif|else|endif|pragma)\b/;
const ACCESS_LABEL = /^(public|private|protected):|^@(public|private|protected|package)$/;
const CASE_LABEL = /^(case\b.*|default ?):/;
/** A line whose one statement, or whose rest, stands on the next. */
const HANGS = /^(\} ?)?((else )?(if|for|foreach|while) ?\(.*\)|else)$|( =|\\)$/;
const GOES_ON = /^(\.[A-Za-z_]\w*\(|&& |\|\| |<< |\? )/;

/** A bracket or a tag, from the line that opens it to the one that closes it. */
interface Span {
  name: string;
  first: number;
  last?: number;
  /** Its end is the first thing on its line. */
  endLeads?: boolean;
}

/**
 * Gives code the indentation that its braces, brackets or tags call for. Only white space at the start of lines
 * changes. Code that has kept some indentation is left as it is.
 */
export function indentCode(lines: string[], language: string | undefined): string[] {
  if (lines.some((line) => /^\s/.test(line)) || !hasBracketedBlocks(lines, language)) return lines;
  const opening = new Map<number, Span[]>();
  for (const span of spansOf(lines, language)) {
    if (!opening.get(span.first)?.push(span)) opening.set(span.first, [span]);
  }
  const open: (Span & { depth: number; inCase?: boolean })[] = [];
  let hanging = 0;
  return lines.map((line, index) => {
    const inner = open.at(-1);
    if (inner && CASE_LABEL.test(line)) inner.inCase = true;
    let depth = inner ? inner.depth + 1 + Number(inner.inCase === true && !CASE_LABEL.test(line)) : 0;
    if (ACCESS_LABEL.test(line)) depth = inner?.depth ?? 0;
    else if (!line.startsWith("{")) depth += hanging + Number(index > 0 && GOES_ON.test(line));
    // What opens after the end of a list of parameters belongs to the line on which that list began.
    let base = depth;
    for (let span = inner; span?.last === index; span = open.at(-1)) {
      base = open.pop()!.depth;
      if (span.endLeads) depth = base;
    }
    for (const span of opening.get(index) ?? []) open.push({ ...span, depth: base });
    const isInMacro = hanging > 0 && line.endsWith("\\");
    hanging = open.at(-1)?.first === index || !HANGS.test(line) ? 0 : hanging + Number(!isInMacro);
    if (line === "" || DIRECTIVE.test(line)) return line;
    return STEP.repeat(Math.min(depth, MAX_DEPTH)) + (/^\*( |\/|$)/.test(line) ? " " : "") + line;
  });
}

function hasBracketedBlocks(lines: string[], language: string | undefined): boolean {
  if (language) return !UNBRACKETED.has(language);
  const opensByColon = (line: string): boolean => line.endsWith(":") && !CASE_LABEL.test(line);
  return !lines.some(opensByColon) && lines.some((line) => /[([{]$|^[)\]}]|^<\//.test(line));
}

/** Those that run over several lines. Posted code is often cut short or mistyped, so what has no partner is forgiven. */
function spansOf(lines: string[], language: string | undefined): Span[] {
  const text = lines.join("\n");
  const isTagged = language ? TAGGED.has(language) : text.startsWith("<");
  const marks = isTagged
    ? MARKS.tags
    : CHARACTER_QUOTES.has(language ?? "")
      ? MARKS.characters
      : MARKS.strings;
  const spans: Span[] = [];
  const open: Span[] = [];
  let [line, lineStart] = [0, 0];
  for (const { index, groups = {} } of text.matchAll(marks)) {
    while (index > lineStart + lines[line]!.length) lineStart += lines[line++]!.length + 1;
    const { opens, closes, ends } = groups;
    if (opens) {
      open.push({ name: opens.toLowerCase(), first: line });
      spans.push(open.at(-1)!);
    } else if (closes) {
      const name = OPENERS[closes] ?? closes.toLowerCase();
      // A stray `)` must not close a brace, and a bracket that was never closed ends with the brace around it.
      const near = open.slice(-MAX_DEPTH).reverse();
      const found = near.findIndex((span) => span.name === name || (!isTagged && span.name === "{"));
      if (near[found]?.name !== name) continue;
      Object.assign(near[found], { last: line, endLeads: index === lineStart });
      open.length -= found + 1;
    } else if (ends && !/^for\b/.test(lines[open.at(-1)?.first ?? line]!)) {
      while (open.length > 0 && open.at(-1)!.name !== "{") open.pop();
    }
  }
  const unclosed = new Set(open.filter(({ name }) => name === "{"));
  return spans.filter((span) => (span.last === undefined ? unclosed.has(span) : span.last > span.first));
}
