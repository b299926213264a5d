import { highest, sum } from "../../core/maths.ts";
import { dot, meanDirection, type Vector } from "../../core/vectors.ts";
import { holds } from "../../index/keywords/prefixes.ts";
import { termString } from "../../index/keywords/terms.ts";
import { type Embedder, embedText } from "../../models/embedding/embedder.ts";
import { weightOf } from "../../search/matching.ts";
import type { QueryTerm } from "../../search/query.ts";
import { EMBEDDED_CHARACTERS, keyProbability } from "./key-sentences.ts";
import { isSentence, type Unit, unitsOf } from "./units.ts";
import { isFiller } from "./wording.ts";

/** What the quotes should speak to. */
export interface Focus {
  text: string;
  vector: Vector;
  terms: QueryTerm[];
}

export interface PostToValue {
  text: string;
  title: string;
  doubtfulCuts?: string[];
  /** The focus's cosine to each of the post's passages, in order. */
  passageCosines: number[];
  /** How many of its sentences may be embedded. Each costs a few milliseconds. */
  budget: number;
}

export interface UnitSignals {
  /** The learned chance that people would mark it as a key sentence. */
  key: number;
  /** Its cosine to the focus, and to the mean of all candidates: what several answers agree on. */
  likeness: number;
  centrality: number;
  /** The cosine of the stored passage that it lies in. */
  passage: number;
  /** Its share of the focus's terms, and of those that the thread's own title lacks: the detail that is asked for. */
  terms: number;
  detail: number;
  /** Of a few words only. Such a sentence is near to any question that holds one of them, and says little. */
  fragment: number;
}

export interface ValuedUnit extends Unit {
  /** The focus's terms that stand in it. */
  terms: QueryTerm[];
  signals: UnitSignals;
  /** Set on the sentences that were promising enough to embed. The others have no `key`, `likeness` or `centrality`. */
  vector?: Vector;
}

function weightOfAll(terms: QueryTerm[]): number {
  return sum(terms.map(weightOf));
}

/** The signals that cost no embedding. */
export function unitsWithTerms(post: Omit<PostToValue, "title" | "budget">, focus: Focus): ValuedUnit[] {
  return unitsOf(post.text, post.doubtfulCuts).map((unit) => {
    const own = termString(unit.plain);
    const terms = focus.terms.filter((term) => holds(own, term.text));
    const place = (unit.offset + unit.text.length / 2) / post.text.length;
    const signals = {
      ...{ key: 0, likeness: 0, centrality: 0, detail: 0 },
      passage:
        post.passageCosines[Math.floor(place * post.passageCosines.length)] ??
        highest(post.passageCosines) ??
        0,
      terms: weightOfAll(terms) / (weightOfAll(focus.terms) || 1),
      fragment: Number(isSentence(unit) && unit.plain.split(" ").length < 4),
    };
    return { ...unit, terms, signals };
  });
}

/** The sentences most worth embedding: early ones, ones with the question's words, ones in the nearest passage. */
function shortlist(units: ValuedUnit[], budget: number): ValuedUnit[] {
  const promise = ({ signals, index }: ValuedUnit): number =>
    signals.passage + signals.terms + 0.5 / (1 + index);
  const sentences = units.filter((unit) => isSentence(unit) && !isFiller(unit));
  return sentences.sort((a, b) => promise(b) - promise(a)).slice(0, budget);
}

/** Cuts each post into units, and says how each of them meets the focus. */
export async function valueUnits(
  embedder: Embedder,
  focus: Focus,
  posts: PostToValue[],
): Promise<ValuedUnit[][]> {
  const valued = posts.map((post) => ({ post, units: unitsWithTerms(post, focus) }));
  // All at once, so that a server embeds them on every core.
  const vectors = await Promise.all(
    valued
      .flatMap(({ post, units }) => shortlist(units, post.budget))
      .map(
        async (unit) =>
          (unit.vector = await embedText(embedder, unit.plain.slice(0, EMBEDDED_CHARACTERS).toWellFormed())),
      ),
  );
  const centre = meanDirection(vectors);
  const all = valued.flatMap(({ units }) => units);
  // A term that stands in every other sentence does not tell which one is meant.
  const spread = new Map(
    focus.terms.map((term) => [term, all.filter(({ terms }) => terms.includes(term)).length]),
  );

  for (const { post, units } of valued) {
    const inTitle = termString(post.title);
    for (const { terms, signals } of units) {
      const details = terms.filter(({ text }) => !holds(inTitle, text));
      signals.detail =
        sum(details.map((term) => weightOf(term) / Math.sqrt(spread.get(term) ?? 1))) /
        (weightOfAll(focus.terms) || 1);
    }
    const sentences = units.filter(isSentence);
    sentences.forEach(({ vector, plain, kind, text, signals }, position) => {
      if (!vector) return;
      const sentence = {
        plain,
        vector,
        position,
        sentences: sentences.length,
        isItem: kind === "item",
        hasCode: text.includes("`"),
      };
      signals.key = keyProbability(sentence, focus.vector, embedder.model);
      signals.likeness = dot(vector, focus.vector);
      signals.centrality = dot(vector, centre);
    });
  }
  return valued.map(({ units }) => units);
}

/** Two sentences this alike say the same. */
const REPEAT_COSINE = 0.85;

export function repeats(unit: ValuedUnit, others: ValuedUnit[]): boolean {
  return others.some(
    (other) =>
      other.plain === unit.plain ||
      (unit.vector && other.vector && dot(unit.vector, other.vector) > REPEAT_COSINE),
  );
}
