import { randomUUID } from "node:crypto";
import type { Answer, Citation } from "../../../answer/answer.ts";
import { replaceMarkers } from "../../../answer/quoting/marker-text.ts";

export type Annotation =
  | { type: "url_citation"; url: string; title: string; start_index: number; end_index: number }
  | { type: "file_citation"; file_id: string; filename: string; index: number };

function annotation({ url = "", title, threadId, source }: Citation, start: number, end: number): Annotation {
  return /^https?:\/\//.test(url)
    ? { type: "url_citation", url, title, start_index: start, end_index: end }
    : { type: "file_citation", file_id: threadId, filename: source, index: start };
}

/** One for each `[n]` marker, in the Responses API's shape. Offsets count characters, so an emoji counts as one. */
export function annotationsOf({ answer, citations }: Answer): Annotation[] {
  const edge = randomUUID();
  // Every second piece is a marker.
  const pieces = replaceMarkers(answer, (n) => `${edge}[${n}]${edge}`).split(edge);
  let end = 0;
  return pieces.flatMap((piece, i) => {
    const start = end;
    end += [...piece].length;
    const citation = i % 2 === 1 && citations.find(({ n }) => piece === `[${n}]`);
    return citation ? [annotation(citation, start, end)] : [];
  });
}
