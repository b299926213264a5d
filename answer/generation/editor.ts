import type { Embedder } from "../../models/embedding/embedder.ts";
import { fenced } from "../quoting/markers.ts";
import { type Backing, createChecker } from "./check/checker.ts";
import { isDenying } from "./check/english.ts";
import { wordsOf } from "./check/words.ts";
import { readClaim } from "./claim.ts";
import type { Draft } from "./draft.ts";
import type { ShownPost } from "./prompt-values.ts";
import type { Piece } from "./reply-splitter.ts";

/** The prompt asks for this word when the sources have no answer. */
const NO_ANSWER = /^\W*NO\\?_ANSWER\W*$/;
/** Such as "For example:" or a bold line that serves as a heading. It states nothing, so its loss is not counted. */
const LEAD_IN = /^(?:\S+ ){0,4}\S+:\**$|^\*\*[^*.]{1,60}\*\*$/;

/** `skipped`: it said nothing, or nothing new. */
export type Verdict = "kept" | "dropped" | "skipped";

function isWarning(text: string): boolean {
  return /:\**$/.test(text) && wordsOf(text).some(({ kind, key }) => kind === "negator" || isDenying(key));
}

/** Judges each piece of a reply, and adds it to the draft with the right markers if a source supports it. */
export function createEditor(options: {
  draft: Draft;
  sources: ShownPost[];
  question: string;
  embedder: Embedder;
}): (piece: Piece) => Promise<Verdict> {
  const { draft, sources, question, embedder } = options;
  const checker = createChecker({ embedder, question, sources });
  const shown = [question, ...sources.map(({ text }) => text)].join("\n");
  const seen = new Set<string>();
  let lostWarning = false;

  function markersOf(backings: Backing[]): string {
    return backings
      .flatMap(({ source, quotes }) => {
        const { hit } = sources[source] as ShownPost;
        const verbatim = quotes.filter((quote) => hit.text.includes(quote));
        return verbatim.length > 0 ? [draft.cite(hit, verbatim)] : [];
      })
      .join(" ");
  }

  return async (piece) => {
    const claim = readClaim(piece.kind === "code" ? piece.after : piece.text, shown);
    const text = piece.kind === "code" ? piece.text : claim.text;
    if (!/[\p{L}\p{N}]/u.test(text) || NO_ANSWER.test(text) || seen.has(text)) return "skipped";
    seen.add(text);

    const cited = claim.cited.map((n) => n - 1);
    const backings = piece.kind === "code" ? checker.code(text, cited) : await checker.sentence(text, cited);
    // Without its "Never do this:", code would read as advice.
    const markers = piece.kind === "code" && lostWarning ? "" : markersOf(backings);
    lostWarning = !markers && isWarning(text);
    if (!markers) return piece.kind === "sentence" && LEAD_IN.test(text) ? "skipped" : "dropped";
    if (piece.kind === "code") draft.addParagraph(`${fenced(text, piece.language)}\n\n${markers}`);
    else draft.addSentence(`${text} ${markers}`, piece);
    return "kept";
  };
}
