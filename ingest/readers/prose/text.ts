import { readText } from "../../files/text.ts";
import { readPage } from "../../flattened/read-page.ts";
import type { Reader } from "../reader.ts";
import { isQuestion, QUESTION_LABEL, toThreadsAndSections } from "./questions.ts";
import type { Part } from "./sections.ts";
import { outlineText } from "./text-outline.ts";

const ASKER_SPEAKS = /\?(\s|$)|\b(I|[Mm]y)\b/;

/** In a FAQ the answer stands right under each question. Under a page's titles, someone goes on asking. */
function isFaq(text: string, parts: Part[]): boolean {
  const asked = parts.filter(({ title = "" }) => isQuestion(title));
  if (asked.length < 2 || /^ *Related *$/m.test(text)) return false;
  const [opening] = parts.filter((part) => part.text.trim());
  if (QUESTION_LABEL.test(opening?.title ?? "")) return true;
  const speaks = (part?: Part): boolean => ASKER_SPEAKS.test(part?.text ?? "");
  return !speaks(opening) && asked.filter(speaks).length * 4 <= asked.length;
}

/** A flattened page as its threads, and any other text as its questions and sections. */
export const read: Reader = async function* (file, options) {
  const text = await readText(file, options);
  if (!text.trim()) return;
  const { cuts } = options;
  const parts = [...outlineText(text)];
  const threads = !cuts && isFaq(text, parts) ? undefined : await readPage(text, { cuts });
  yield* threads ?? toThreadsAndSections(parts, { source: file.source, format: "text" });
};
