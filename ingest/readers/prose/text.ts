import { readText } from "../../files/text.ts";
import { readPage } from "../../flattened/read-page.ts";
import type { Reader } from "../reader.ts";
import { toSections } from "./sections.ts";
import { outlineText } from "./text-outline.ts";

/** A flattened page as its threads, and any other text as its sections. */
export const read: Reader = async function* (file, options) {
  const text = await readText(file, options);
  if (!text.trim()) return;
  const threads = await readPage(text, { cuts: options.cuts });
  yield* threads ?? toSections(outlineText(text), { source: file.source, format: "text" });
};
