import { splitBlocks } from "../../../ingest/blocks.ts";
import { splitSentences } from "../../../ingest/sentences.ts";
import { type Literals, literalsOf } from "./literals.ts";
import { type Occurrence, occurrencesOf } from "./word-context.ts";
import { keysOf, type Word, wordsOf } from "./words.ts";

/** A sentence or a code block of a source: what a claim is compared with, and what is quoted for it. */
export interface Statement {
  /** Stands word for word in the source. */
  text: string;
  isCode: boolean;
  words: Word[];
  /** A list item also has the keys of the sentence that leads into its list. */
  keys: Set<string>;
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
  let lead: Iterable<string> = [];
  for (const block of splitBlocks(markdown)) {
    const isCode = block.kind === "code";
    for (const text of isCode ? [block.text] : splitSentences(block.text)) {
      const words = wordsOf(text);
      const keys = keysOf(text, words);
      if (block.kind === "item") for (const key of lead) keys.add(key);
      else if (!isCode) lead = text.endsWith(":") ? keys : [];
      statements.push({ text, isCode, words, keys });
    }
  }
  return {
    statements,
    occurrences: statements.flatMap(({ isCode, words }) => (isCode ? [] : occurrencesOf(words))),
    literals: literalsOf(markdown),
  };
}
