import type { Hit } from "../../search/hit.ts";
import type { Answer, Citation } from "../answer.ts";
import { replaceMarkers } from "../quoting/marker-text.ts";

/** An answer's text and citations as they grow. All that is added is streamed at once. */
export interface Draft {
  readonly text: string;
  readonly citations: Citation[];
  /** The marker of a post, which is numbered when it is first cited. */
  cite(hit: Hit, quotes: string[]): string;
  /** Joins the sentences of one line of the reply, and the items of one list. */
  addSentence(text: string, place: { line: number; bullet?: string }): void;
  addParagraph(text: string): void;
  /** Adds another answer, with its markers renumbered. */
  addAnswer(answer: Answer): void;
}

export function createDraft(onDelta?: (text: string) => void): Draft {
  const citations: Citation[] = [];
  let text = "";
  let last: { line: number; bullet?: string } | undefined;

  function add(gap: string, piece: string): void {
    const delta = text ? gap + piece : piece;
    text += delta;
    onDelta?.(delta);
  }

  function cite(hit: Hit, quotes: string[]): string {
    let citation = citations.find(({ postId }) => postId === hit.postId);
    if (!citation) citations.push((citation = { ...hit, n: citations.length + 1, quotes: [] }));
    citation.quotes = [...new Set([...citation.quotes, ...quotes])];
    return `[${citation.n}]`;
  }

  function addParagraph(paragraph: string): void {
    add("\n\n", paragraph);
    last = undefined;
  }

  return {
    get text() {
      return text;
    },
    citations,
    cite,
    addParagraph,
    addSentence(sentence, place) {
      // At the start of a line, some characters would open a block.
      const opening = sentence.replace(/^(?=~~~|[#>*+-]+\s|\[[^\]]*\]:)/, "\\");
      if (last?.line === place.line) add(" ", sentence);
      else if (place.bullet) add(last?.bullet ? "\n" : "\n\n", `${place.bullet} ${opening}`);
      else add("\n\n", opening);
      last = place;
    },
    addAnswer(other) {
      addParagraph(
        replaceMarkers(other.answer, (n) => {
          const citation = other.citations.find((one) => one.n === n);
          return citation ? cite(citation, citation.quotes) : "";
        }),
      );
    },
  };
}
