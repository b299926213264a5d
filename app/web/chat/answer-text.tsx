import type { VNode } from "preact";
import { useCallback } from "preact/hooks";
import type { Citation } from "../../../answer/answer.ts";
import { titlePath } from "../../../core/thread.ts";
import { createQuoteFinder } from "../markdown/find-quote.ts";
import { Markdown } from "../markdown/markdown.tsx";
import { besideAddress } from "../route.ts";
import { attachPreview } from "./preview.tsx";

/** Of a source's quotes, those that this marker follows. A model's own words follow none, and get them all. */
function quotesBefore(before: string, { quotes }: Citation): string[] {
  const find = createQuoteFinder(before);
  const own = quotes.filter((quote) => find([quote]).length > 0);
  return own.length > 0 ? own : quotes;
}

interface AnswerTextProps {
  text: string;
  turnId: string;
  /** Unknown until the answer is whole. */
  citations?: Citation[];
}

export function AnswerText({ text, turnId, citations }: AnswerTextProps): VNode {
  const marker = useCallback(
    (n: number, before: string): Node => {
      const citation = citations?.find((one) => one.n === n);
      if (citations && !citation) return new Text(`[${n}]`);
      const element = document.createElement(citation ? "a" : "span");
      Object.assign(element, { className: "marker", textContent: n });
      if (!citation) return element;
      element.setAttribute("href", besideAddress(citation, turnId));
      element.setAttribute("aria-label", `Source ${n}: ${titlePath(citation)}`);
      attachPreview(element, citation, quotesBefore(before, citation));
      return element;
    },
    [citations, turnId],
  );
  return <Markdown text={text} marker={marker} />;
}
