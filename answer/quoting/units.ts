import { holds } from "../../text/prefixes.ts";
import { termString } from "../../text/terms.ts";
import { type Block, splitBlocks, withoutLinkTargets } from "../../text/blocks.ts";
import { splitSentences } from "../../text/sentences.ts";
import type { QueryTerm } from "../../search/query.ts";

/** A run of prose with no stop in it is cut at a space, so that a quote stays readable. */
const LONGEST_SENTENCE = 700;
const FOOTNOTE_LABEL = /^\[\d{1,2}\]:? (?=\p{Lu})/u;

/** What can be quoted: a sentence, a heading, a table or a code block. */
export interface Unit extends Block {
  /** Its place among the post's units, and that of its block among the post's blocks. */
  index: number;
  block: number;
  /** Where its text starts in the post. */
  offset: number;
  /** In a flattened page: the tagger came near to starting another post here. */
  mayStartPost: boolean;
  /** It is in a list that has more after it. */
  listGoesOn?: boolean;
  /** As it reads: no link targets, emphasis or line ends. */
  plain: string;
  /** The question's terms that stand in it. */
  terms: QueryTerm[];
}

export function isSentence({ kind }: Unit): boolean {
  return kind === "prose" || kind === "item" || kind === "quote";
}

function withinLength(sentence: string): string[] {
  const parts: string[] = [];
  for (let from = 0; from < sentence.length;) {
    const window = sentence.slice(from, from + LONGEST_SENTENCE).replace(/[\ud800-\udbff]$/, "");
    const space = from + window.length < sentence.length ? window.lastIndexOf(" ") : -1;
    const part = space > LONGEST_SENTENCE / 2 ? window.slice(0, space) : window;
    parts.push(part.trim());
    from += Math.max(part.length, 1);
  }
  return parts.filter(Boolean);
}

function plainText(markdown: string): string {
  return withoutLinkTargets(markdown)
    .replace(/`|\*\*|\n> /g, (mark) => (mark.startsWith("\n") ? " " : ""))
    .replace(/\s+/g, " ");
}

export function unitsOf(markdown: string, asked: QueryTerm[], doubtfulCuts: string[] = []): Unit[] {
  const cuts = doubtfulCuts.map((start) => markdown.indexOf(start));
  let end = 0;
  const units: Unit[] = [];
  splitBlocks(markdown).forEach((block, number) => {
    const isWhole = block.kind === "code" || block.kind === "table";
    for (const text of isWhole
      ? [block.text]
      : splitSentences(block.text)
          .map((sentence) => sentence.replace(FOOTNOTE_LABEL, ""))
          .flatMap(withinLength)) {
      const offset = Math.max(markdown.indexOf(text, end), end);
      const mayStartPost = cuts.some((cut) => cut >= end && cut <= offset);
      end = offset + text.length;
      const plain = isWhole ? text : plainText(text);
      const held = termString(plain);
      units.push({
        offset,
        mayStartPost,
        ...block,
        text,
        index: units.length,
        block: number,
        plain,
        terms: asked.filter((term) => holds(held, term.text)),
      });
    }
  });
  for (const unit of units) unit.listGoesOn = unit.kind === "item" && units[unit.index + 1]?.kind === "item";
  return units;
}
