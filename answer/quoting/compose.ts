import { highest } from "../../core/maths.ts";
import { dot } from "../../core/vectors.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import type { Citation } from "../answer.ts";
import {
  excerptOf,
  type ExcerptUnit,
  repeats,
  type Room,
  sizeOf,
  toExcerpt,
  wholeIfShort,
} from "./excerpt.ts";
import type { QuotablePost } from "./quotable-posts.ts";
import { renderExcerpt, sentenceAsMarkdown } from "./render.ts";
import { isSentence } from "./units.ts";
import { type Focus, type ValuedUnit, valueUnits } from "./valuation.ts";
import { isFiller } from "./wording.ts";

const ROOM: Room = { sentences: 6, characters: 1100 };
/** Sentences to embed from the best source, the second, and so on. */
const BUDGETS = [16, 8, 5, 3];
/** How much a post's best sentence counts beside the post's own rank. A follow-up is about a sentence. */
const SENTENCE_WEIGHT = { question: 0.3, followUp: 1.5 };
/** A second source must have a sentence worth this share of the first's best, and unlike all that was said. */
const SECOND_SOURCE = {
  worth: 0.9,
  worthAfterOneSentence: 0.7,
  cosine: 0.62,
  sentences: 2,
  leastCharacters: 150,
};

export interface Composition {
  text: string;
  citations: Citation[];
}

interface Candidate {
  source: QuotablePost;
  units: ValuedUnit[];
  best: number;
}

function secondExcerpt(
  first: ExcerptUnit[],
  leader: Candidate,
  others: Candidate[],
  wasSaid: (unit: ValuedUnit) => boolean,
): [Candidate, ExcerptUnit[]] | undefined {
  const used = sizeOf(first);
  const room = {
    sentences: Math.min(SECOND_SOURCE.sentences, ROOM.sentences - used.sentences),
    characters: ROOM.characters - used.characters,
  };
  if (room.sentences < 1 || room.characters < SECOND_SOURCE.leastCharacters) return undefined;
  const worth = used.sentences < 2 ? SECOND_SOURCE.worthAfterOneSentence : SECOND_SOURCE.worth;
  const addsNothing = (unit: ValuedUnit): boolean =>
    wasSaid(unit) ||
    repeats(unit, first, SECOND_SOURCE.cosine) ||
    (unit.value ?? Infinity) < leader.best * worth;
  for (const other of others) {
    const units = other.units.map((unit) => (addsNothing(unit) ? { ...unit, value: undefined } : unit));
    const excerpt = excerptOf(
      units,
      room,
      (unit) => wasSaid(unit) || (!isSentence(unit) && repeats(unit, first)),
    );
    if (excerpt.some(isSentence)) return [other, excerpt];
  }
  return undefined;
}

/** A sentence may be said again only if it alone has a word that the follow-up asks about. */
function saidBefore(said: string, units: ValuedUnit[]): (unit: ValuedUnit) => boolean {
  const squeeze = (text: string): string => text.replace(/\s+/g, "");
  const earlier = squeeze(said);
  const shown = (unit: ValuedUnit): string =>
    isSentence(unit) ? sentenceAsMarkdown(unit.text) : toExcerpt(unit).text;
  const old = new Set(units.filter((unit) => earlier.includes(squeeze(shown(unit)))).map(({ text }) => text));
  const unsaidTerms = new Set(units.flatMap(({ text, terms }) => (old.has(text) ? [] : terms)));
  return ({ text, terms }) => old.has(text) && terms.every((term) => unsaidTerms.has(term));
}

function composition(parts: [Candidate, ExcerptUnit[]][]): Composition {
  return {
    text: parts.map(([, excerpt], n) => renderExcerpt(excerpt, n + 1)).join("\n\n"),
    citations: parts.map(([{ source }, excerpt], n) => ({
      ...source.hit,
      n: n + 1,
      quotes: excerpt.map(({ text }) => text),
    })),
  };
}

/**
 * Composes an answer out of quotes. `said` is the chat's earlier answers, when this follows up on them:
 * the result is undefined if the sources hold nothing else.
 */
export async function composeAnswer(
  embedder: Embedder,
  focus: Focus,
  sources: QuotablePost[],
  said?: string,
): Promise<Composition | undefined> {
  const considered = sources.slice(0, BUDGETS.length);
  const valued = await valueUnits(
    embedder,
    focus,
    considered.map(({ quotable, hit, passages }, i) => ({
      text: quotable,
      title: hit.title,
      passageCosines: passages.map((vector) => dot(vector, focus.vector)),
      budget: BUDGETS[i] as number,
    })),
  );
  const wasSaid = said === undefined ? () => false : saidBefore(said, valued.flat());

  const candidates = considered.map((source, i): Candidate => {
    const units = valued[i] ?? [];
    return {
      source,
      units,
      best: highest(units.filter((unit) => !wasSaid(unit)).map(({ value }) => value)) ?? 0,
    };
  });
  // An answer that is only code has no sentence to speak for it, and is judged by its rank alone.
  const topValue = highest(candidates.map(({ best }) => best)) ?? 0;
  const merit = ({ source, units, best }: Candidate): number =>
    source.merit +
    SENTENCE_WEIGHT[said === undefined ? "question" : "followUp"] *
      (units.some(isSentence) ? best : topValue * 0.8);
  candidates.sort((a, b) => merit(b) - merit(a));

  for (const [i, leader] of candidates.entries()) {
    const whole = said === undefined ? wholeIfShort(leader.units, ROOM) : undefined;
    const first = whole ?? excerptOf(leader.units, ROOM, wasSaid);
    if (first.length === 0) continue;
    const second = secondExcerpt(first, leader, candidates.slice(i + 1), wasSaid);
    return composition([[leader, first], ...(second ? [second] : [])]);
  }
  // When no sentence of any post can stand by itself, the best post's opening is still its answer.
  const [best] = candidates;
  const opening = best?.units.find((unit) => !isFiller(unit)) ?? best?.units[0];
  return best && opening && said === undefined ? composition([[best, [toExcerpt(opening)]]]) : undefined;
}
