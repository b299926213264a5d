import type { Answer } from "../answer.ts";
import { fenced } from "../quoting/markers.ts";
import { type Backing, type CheckerOptions, createChecker } from "./check/checker.ts";
import { isDenying } from "./check/english.ts";
import { statesVerdict, splitVerdict } from "./check/verdict.ts";
import { pointsBack, wordsOf } from "./check/words.ts";
import { readClaim } from "./claim.ts";
import type { Draft } from "./draft.ts";
import { reachesPoint } from "./point.ts";
import type { ShownPost } from "./prompt-values.ts";
import type { Piece } from "./reply-splitter.ts";

/** The prompt asks for this word when the sources have no answer. */
const NO_ANSWER = /^\W*NO\\?_ANSWER\W*$/;
/** A small model may wrap its reply as the prompt wraps a source. */
const SOURCE_FRAME = /^(?:<\/?post-source\b[^>]*>$|Thread: )/;
/** Such as "For example:" or a bold line that serves as a heading. It states nothing, so its loss is not counted. */
const LEAD_IN = /^(?:\S+ ){0,4}\S+:\**$|^\*\*[^*.]{1,60}\*\*$/;

export interface Editor {
  /** Adds a piece of the reply to the draft with the right markers, if a source supports it. */
  edit(piece: Piece): Promise<void>;
  readonly dropped: number;
  /** Whether something was left out, and what was kept does not answer the question without it. */
  readonly missesPoint: boolean;
}

export interface EditorOptions extends CheckerOptions {
  draft: Draft;
  sources: ShownPost[];
  quoted: Answer;
}

function isWarning(text: string): boolean {
  return /:\**$/.test(text) && wordsOf(text).some(({ kind, key }) => kind === "negator" || isDenying(key));
}

export function createEditor({ draft, quoted, ...options }: EditorOptions): Editor {
  const { sources, question, embedder } = options;
  const checker = createChecker(options);
  const shown = [question, ...sources.map(({ text }) => text)].join("\n");
  const seen = new Set<string>();
  /** What was streamed cannot be taken back, so after a loss the rest waits until it is known to answer. */
  const held: (() => void)[] = [];
  let dropped = 0;
  let hasLoss = false;
  let hasPoint = false;
  /** The last piece, if it was left out. */
  let lost = "";

  function markersOf(backings: Backing[]): string {
    return backings
      .map(({ source, quotes }) => draft.cite((sources[source] as ShownPost).hit, quotes))
      .join(" ");
  }

  async function backingsOf(piece: Piece, statement: string, cited: number[]): Promise<Backing[]> {
    // Without its "Never do this:", code would read as advice. Without what it pointed at, "it" would mean something else.
    if (piece.kind === "code" ? isWarning(lost) : lost && pointsBack(wordsOf(statement))) return [];
    const found =
      piece.kind === "code" ? checker.code(statement, cited) : await checker.sentence(statement, cited);
    return found
      .map(({ source, quotes }) => ({
        source,
        quotes: quotes.filter((quote) => sources[source]?.hit.text.includes(quote)),
      }))
      .filter(({ quotes }) => quotes.length > 0);
  }

  return {
    get dropped() {
      return dropped;
    },
    get missesPoint() {
      return hasLoss && !hasPoint;
    },

    async edit(piece) {
      const claim = readClaim(piece.kind === "code" ? piece.after : piece.text, shown);
      const text = piece.kind === "code" ? piece.text : claim.text;
      if (!/[\p{L}\p{N}]/u.test(text) || NO_ANSWER.test(text) || seen.has(text)) return;
      if (piece.kind === "sentence" && SOURCE_FRAME.test(text)) return;
      seen.add(text);

      const { statement } = piece.kind === "code" ? { statement: text } : splitVerdict(text);
      const backings = statement
        ? await backingsOf(
            piece,
            statement,
            claim.cited.map((n) => n - 1),
          )
        : [];
      if (backings.length === 0) {
        const isLeadIn = piece.kind === "sentence" && LEAD_IN.test(text);
        lost = isLeadIn && !isWarning(text) ? lost : statement;
        if (!isLeadIn) [dropped, hasLoss] = [dropped + 1, true];
        return;
      }
      lost = "";
      const kept = piece.kind === "code" || statesVerdict(text, question) ? text : statement;
      hasLoss ||= kept !== text;
      hasPoint ||= await reachesPoint(
        embedder,
        quoted,
        backings.flatMap(({ quotes }) => quotes),
      );
      held.push(() => {
        if (piece.kind === "code")
          draft.addParagraph(`${fenced(kept, piece.language)}\n\n${markersOf(backings)}`);
        else draft.addSentence(`${kept} ${markersOf(backings)}`, piece);
      });
      if (hasPoint || !hasLoss) for (const add of held.splice(0)) add();
    },
  };
}
