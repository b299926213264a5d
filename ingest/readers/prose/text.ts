import { readText } from "../../files/text.ts";
import type { Reader } from "../reader.ts";
import { toSections } from "./sections.ts";
import { outlineText } from "./text-outline.ts";

/** Plain text as its sections. */
export const read: Reader = async function* (file, options) {
  const text = await readText(file, options);
  if (!text.trim()) return;
  yield* toSections(outlineText(text), { source: file.source, format: "text" });
};
