import { sum, weighted } from "../../core/maths.ts";
import { dot, meanDirection, type Vector } from "../../core/vectors.ts";
import { termString } from "../../index/keywords/terms.ts";
import { type Embedder, embedText } from "../../models/embedding/embedder.ts";
import { weightOf } from "../../search/matching.ts";
import type { QueryTerm } from "../../search/query.ts";
import { EMBEDDED_CHARACTERS, keyProbability } from "./key-sentences.ts";
import { isSentence, type Unit, unitsOf } from "./units.ts";
import { SENTENCE_WEIGHTS } from "./weights.ts";
import { isFiller } from "./wording.ts";

/** What the sentences should speak to. */
export interface Focus {
  vector: Vector;
  terms: QueryTerm[];
}

export interface PostToValue {
  text: string;
  title: string;
  /** The focus's cosine to each of the post's passages, in order. */
  passageCosines: number[];
  /** How many of its sentences may be embedded. Each costs a few milliseconds. */
  budget: number;
}

export interface ValuedUnit extends Unit {
  /** The focus's terms that stand in it. */
  terms: QueryTerm[];
  /** Both are set on the sentences that were promising enough to embed. */
  value?: number;
  vector?: Vector;
}

function share(found: QueryTerm[], all: QueryTerm[]): number {
  return sum(found.map(weightOf)) / (sum(all.map(weightOf)) || 1);
}

/** The sentences most worth embedding: early ones, ones with the question's words, ones in the nearest passage. */
function shortlist(units: ValuedUnit[], post: PostToValue, focus: Focus): ValuedUnit[] {
  const length = sum(units.map(({ text }) => text.length));
  let offset = 0;
  const promise = new Map(
    units.map((unit) => {
      const passage = Math.floor(((offset + unit.text.length / 2) / length) * post.passageCosines.length);
      offset += unit.text.length;
      return [
        unit,
        (post.passageCosines[passage] ?? 0) + share(unit.terms, focus.terms) + 0.5 / (1 + unit.index),
      ];
    }),
  );
  const sentences = units.filter((unit) => isSentence(unit) && !isFiller(unit));
  return sentences.sort((a, b) => (promise.get(b) ?? 0) - (promise.get(a) ?? 0)).slice(0, post.budget);
}

function unitsWithTerms(text: string, focus: Focus): ValuedUnit[] {
  return unitsOf(text).map((unit) => {
    const own = new Set(termString(unit.plain).split(" "));
    return { ...unit, terms: focus.terms.filter((term) => own.has(term.text)) };
  });
}

/** Cuts each post into units, and says what its promising sentences are worth. */
export async function valueUnits(
  embedder: Embedder,
  focus: Focus,
  posts: PostToValue[],
): Promise<ValuedUnit[][]> {
  const valued = posts.map((post) => ({ post, units: unitsWithTerms(post.text, focus) }));
  const vectors: Vector[] = [];
  for (const unit of valued.flatMap(({ post, units }) => shortlist(units, post, focus))) {
    vectors.push(
      (unit.vector = await embedText(embedder, unit.plain.slice(0, EMBEDDED_CHARACTERS).toWellFormed())),
    );
  }
  const centre = meanDirection(vectors);
  const all = valued.flatMap(({ units }) => units);

  for (const { post, units } of valued) {
    const inTitle = new Set(termString(post.title).split(" "));
    const isDetail = ({ text }: QueryTerm): boolean => !inTitle.has(text);
    // A term that stands in every other sentence does not tell which one is meant.
    const spread = new Map(
      focus.terms.map((term) => [term, all.filter(({ terms }) => terms.includes(term)).length]),
    );
    const telling = (terms: QueryTerm[]): number =>
      sum(terms.filter(isDetail).map((term) => weightOf(term) / Math.sqrt(spread.get(term) ?? 1)));
    const sentences = units.filter(isSentence);
    sentences.forEach((unit, position) => {
      const { vector, plain, kind, text, terms } = unit;
      if (!vector) return;
      const sentence = {
        plain,
        vector,
        position,
        sentences: sentences.length,
        isItem: kind === "item",
        hasCode: text.includes("`"),
      };
      unit.value = weighted(SENTENCE_WEIGHTS, {
        key: keyProbability(sentence, focus.vector, embedder.model),
        likeness: dot(vector, focus.vector),
        centrality: dot(vector, centre),
        terms: share(terms, focus.terms),
        fragment: Number(plain.split(" ").length < 4),
        detail: telling(terms) / (sum(focus.terms.map(weightOf)) || 1),
      });
    });
  }
  return valued.map(({ units }) => units);
}
