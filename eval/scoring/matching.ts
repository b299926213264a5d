import type { Hit } from "../../search/hit.ts";
import type { Label } from "../sets/questions.ts";
import { withoutFences } from "../../text/fences.ts";

/** What the eval needs of a hit. A baseline's chunks are such too. */
export type Found = Pick<Hit, "threadId" | "ref" | "source" | "startLine" | "endLine" | "title" | "text">;

/** Only the letters and digits, which cleaning a post and copying it to another file leave alone. */
export function bareText(text: string): string {
  return withoutFences(text)
    .replace(/[^\p{L}\p{N}]+/gu, "")
    .toLowerCase();
}

export function isNamed(source: string, file: string): boolean {
  return `/${source}`.endsWith(`/${file.replace(/^\.\//, "")}`);
}

/** A hit matches lines when half of the shorter of the two overlaps, and it is not far longer than they are. */
export function matches(label: Label, { ref, threadId, source, startLine, endLine }: Found): boolean {
  if ("thread" in label) return label.thread === ref || label.thread === threadId;
  if (!isNamed(source, label.file)) return false;
  if (!label.startLine || !label.endLine) return true;
  if (startLine === undefined || endLine === undefined) return false;
  const [hitLines, labelLines] = [endLine - startLine + 1, label.endLine - label.startLine + 1];
  const overlap = Math.min(endLine, label.endLine) - Math.max(startLine, label.startLine) + 1;
  return 2 * overlap >= Math.min(hitLines, labelLines) && hitLines <= 3 * labelLines + 20;
}
