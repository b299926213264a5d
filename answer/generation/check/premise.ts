import { splitBlocks } from "../../../text/blocks.ts";
import { splitSentences } from "../../../text/sentences.ts";
import { type Literals, literalsOf } from "./literals.ts";
import { type Occurrence, occurrencesOf } from "./word-context.ts";
import { keysOf, pointsBack, type Word, wordsOf } from "./words.ts";

/** A sentence or a code block of a source: what a claim is compared with, and what is quoted for it. */
export interface Statement {
  /** Stands word for word in the source. */
  text: string;
  isCode: boolean;
  words: Word[];
  /** Those of `lead` too. */
  keys: Set<string>;
  /** The sentence that leads into its list, or that its "it" or "this" points at. */
  lead?: Statement;
}

/** A source, ready to be compared with claims. */
export interface Premise {
  statements: Statement[];
  /** The words of its prose. */
  occurrences: Occurrence[];
  literals: Literals;
}

export function premiseOf(markdown: string): Premise {
  const statements: Statement[] = [];
  let listLead: Statement | undefined;
  let previous: Statement | undefined;
  for (const block of splitBlocks(markdown)) {
    const isCode = block.kind === "code";
    for (const text of isCode ? [block.text] : splitSentences(block.text)) {
      // A question that a post quotes has all the words of its answer, whichever that is.
      if (!isCode && /\?[*_"”)]*$/.test(text)) continue;
      const words = wordsOf(text);
      const isItem = block.kind === "item";
      const lead = isCode
        ? undefined
        : ((isItem ? listLead : undefined) ?? (pointsBack(words) ? previous : undefined));
      const keys = new Set([...keysOf(text, words), ...(lead ? keysOf(lead.text, lead.words) : [])]);
      const statement = { text, isCode, words, keys, lead };
      statements.push(statement);
      if (isCode) continue;
      previous = statement;
      if (!isItem) listLead = text.endsWith(":") ? statement : undefined;
    }
  }
  return {
    statements,
    occurrences: statements.flatMap(({ isCode, words }) => (isCode ? [] : occurrencesOf(words))),
    literals: literalsOf(markdown),
  };
}
