import { withoutTerminalCodes } from "../../../core/terminal-codes.ts";
import type { Thread } from "../../../core/thread.ts";
import { readText } from "../../files/text.ts";
import { readPage } from "../../flattened/read-page.ts";
import type { Reader } from "../reader.ts";
import { checkedForMissedQuestions } from "./missed-questions.ts";
import { threadsInOutline } from "./prose-threads.ts";
import { namesFaq, splitTags } from "./question-signs.ts";
import { outlineText } from "./text-outline.ts";

const ASKER_SPEAKS = /\?(\s|$)|\b(I|[Mm]y)\b/;

const NOTE_OPENING_LINES = 8;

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

/** A support note may put its question in the asker's words, but it has captions in capitals from its start. */
function isNote([first]: Thread[]): boolean {
  const captioned =
    first?.answers.filter(({ headings = [] }) => /^\p{Lu}\P{Ll}+$/u.test(headings.at(-1) ?? "")) ?? [];
  return captioned.length >= 2 && (captioned[0]!.startLine ?? Infinity) <= NOTE_OPENING_LINES;
}

/** A flattened page as its threads, and any other text as its questions and sections. */
export const read: Reader = async function* (file, options) {
  const { source } = file;
  const { cuts } = options;
  const text = await readText(file, options);
  if (!text.trim()) return;
  const named = MARKUP.find(({ extension }) => extension.test(source));
  const markup = named ?? MARKUP.find(({ signs }) => signs.every((sign) => sign.test(text)));
  const threads = markup
    ? await (
        await import("./source-page.ts")
      ).threadsInSourcePage({ text, ...(await markup.load()), keysAsWritten: true }, file, options)
    : threadsInOutline(outlineText(withoutTerminalCodes(text)), source, { address: options.address });
  const page =
    !cuts && (named || isFaq(text, threads) || isNote(threads)) ? undefined : await readPage(text, { cuts });
  yield* page ?? checkedForMissedQuestions(threads, source, options);
};
