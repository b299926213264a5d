import { withoutTerminalCodes } from "../../../core/terminal-codes.ts";
import type { Thread } from "../../../core/thread.ts";
import { readText } from "../../files/text.ts";
import { readPage } from "../../flattened/read-page.ts";
import type { Reader } from "../reader.ts";
import { checkedForMissedQuestions } from "./missed-questions.ts";
import type { Outline } from "./outline.ts";
import { threadsInOutline } from "./prose-threads.ts";
import { namesFaq, splitTags } from "./question-signs.ts";
import { outlineText } from "./text-outline.ts";

const ASKER_SPEAKS = /\?(\s|$)|\b(I|[Mm]y)\b/;

const MARKUP = [
  {
    extension: /\.re?st(\.txt)?(\.gz)?$/i,
    signs: [
      /^\.\. ([\w:-]+::|_[^\n]{1,200}:)|:(ref|doc|class|func):`|`_\b|::\n\n {2}/m,
      /^\S.*\n([=~^-])\1{3,}$/m,
    ],
    load: () => import("./rst.ts"),
  },
  {
    extension: /\.(adoc|asciidoc)(\.gz)?$/i,
    signs: [/^\[(source|qanda|\[)[^\n]*\]$|^:toc:/m, /^={1,3} \S|^\S.*\n([=~-])\1{3,}$/m],
    load: () => import("./asciidoc.ts"),
  },
];

/** In a FAQ the answer stands right under each question. Under a page's titles, someone goes on asking. */
function isFaq(text: string, threads: Thread[]): boolean {
  const asked = threads.filter(({ section }) => !section);
  if (asked.length < 2 || /^ *Related *$/m.test(text)) return false;
  const lines = text.split("\n", 1000);
  const title = lines.find((line) => /\p{L}/u.test(line)) ?? "";
  const { isLabelled, number } = splitTags(lines[(threads[0]!.question.startLine ?? 0) - 1]?.trim() ?? "");
  if (isLabelled || number || (namesFaq(title) && !ASKER_SPEAKS.test(title))) return true;
  const speaks = ({ answers }: Thread): boolean => ASKER_SPEAKS.test(answers[0]!.body);
  return !speaks(threads[0]!) && asked.filter(speaks).length * 4 <= asked.length;
}

async function outlineMarkup({ load }: (typeof MARKUP)[number], text: string): Promise<Outline> {
  const outline = (await import("./markdown-outline.ts")).outlineConverted(
    (await load()).toMarkdownLines(text),
  );
  const lines = text.split("\n");
  for (const block of outline.blocks) {
    if (block.kind !== "heading") continue;
    block.written = lines[outline.placeOf(block.start, block.start).startLine! - 1]!.replace(
      /^=+ +/,
      "",
    ).trim();
  }
  return outline;
}

/** A flattened page as its threads, and any other text as its questions and sections. */
export const read: Reader = async function* (file, options) {
  const { source } = file;
  const { cuts } = options;
  const text = await readText(file, options);
  if (!text.trim()) return;
  const named = MARKUP.find(({ extension }) => extension.test(source));
  const markup = named ?? MARKUP.find(({ signs }) => signs.every((sign) => sign.test(text)));
  const plain = withoutTerminalCodes(text);
  const threads = threadsInOutline(markup ? await outlineMarkup(markup, plain) : outlineText(plain), source);
  const page = !cuts && (named || isFaq(text, threads)) ? undefined : await readPage(text, { cuts });
  yield* page ?? checkedForMissedQuestions(threads, source, options);
};
