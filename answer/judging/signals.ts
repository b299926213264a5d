import { highest, sum } from "../../core/maths.ts";
import { dot } from "../../core/vectors.ts";
import { holds } from "../../index/keywords/prefixes.ts";
import { termString } from "../../index/keywords/terms.ts";
import { splitBlocks } from "../../ingest/blocks.ts";
import { splitSentences } from "../../ingest/sentences.ts";
import { type Embedder, embedQuestion, embedText } from "../../models/embedding/embedder.ts";
import { lexiconEntry } from "../../models/lexicon.ts";
import { sharedSubject, stanceOf, takesOtherSide, takesSameSide } from "../../search/opposites.ts";
import type { Query, QueryTerm } from "../../search/query.ts";
import type { RankedThread } from "../../search/ranker.ts";
import { totalIdf } from "../../search/thread-signals.ts";
import { type MissingTerm, missingTerms, SEARCHED_CHARACTERS } from "./missing-terms.ts";

/** The most characters that are embedded, which bounds the time. */
const LIMITS = { window: 280, question: 400 };
/** The store's level is the score of the thread this many places after the judged one. */
const LEVEL_PLACE = 4;
/** The lead of a thread that has no rival. */
const LONE_LEAD = 0.15;

/** What speaks for or against a thread's answering a question, apart from the words that it lacks. */
export interface AnswerSignals {
  bias: number;
  /** As in ranking. */
  score: number;
  bestView: number;
  titleCoverage: number;
  /** The logarithm of its lead over the next thread. */
  lead: number;
  /** The store's own level: what a thread scores that is merely near. It is high in a large or narrow store. */
  level: number;
  /** The question's cosine to the two sentences with most of its words, under the thread's title. */
  window: number;
  /** How much nearer the thread comes when the words that it lacks are left out, and that again where it is above 0. */
  gain: number;
  positiveGain: number;
  /** How far the title is about the same thing but takes the other side. And: it or the window does, and no sentence takes the side that was asked. */
  otherSide: number;
  onlyOtherSide: number;
  /** Pasted output is mostly the asker's own names. What counts there is the rare phrases that the thread shares. */
  sharedOutput: number;
}

export interface Observation {
  signals: AnswerSignals;
  missing: MissingTerm[];
}

function sentencesOf({ match }: RankedThread): string[] {
  let left = SEARCHED_CHARACTERS;
  const [question = "", ...answers] = match.stored.thread.posts.map(({ text }) => text);
  // The asker's code has many names that the thread is not about.
  const asked = splitBlocks(question.slice(0, SEARCHED_CHARACTERS)).flatMap(({ kind, text }) =>
    kind === "code" ? [] : text,
  );
  return [...answers, ...asked].flatMap((whole) => {
    const text = whole.slice(0, Math.max(left, 0));
    left -= text.length;
    return splitSentences(text);
  });
}

/** Words of the title count less, since they do not tell one sentence from another. */
function bestWindow({ terms }: Query, sentences: string[], title: string): string {
  const held = sentences.map(termString);
  const worth = ({ text }: QueryTerm): number => lexiconEntry(text).idf * (holds(title, text) ? 0.3 : 1);
  const worths = held.map((own, i) =>
    sum(terms.filter(({ text }) => holds(own, text) || holds(held[i + 1] ?? "", text)).map(worth)),
  );
  const best = worths.indexOf(highest(worths) ?? 0);
  return sentences.slice(best, best + 2).join(" ");
}

function without(text: string, terms: QueryTerm[]): string {
  const escaped = terms.map(({ written }) => written.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return text.replace(new RegExp(`(?<![\\p{L}\\p{N}])(?:${escaped.join("|")})(?![\\p{L}\\p{N}])`, "gu"), "");
}

/** Measures a thread against a question. `rivals` are the threads that rank after it. */
export async function observe(
  embedder: Embedder,
  query: Query,
  thread: RankedThread,
  rivals: RankedThread[],
): Promise<Observation> {
  const { match, score, signals } = thread;
  const {
    passages,
    terms,
    thread: { title },
  } = match.stored;
  const embed = (text: string): Promise<Float32Array> => embedText(embedder, text.toWellFormed());

  const sentences = sentencesOf(thread);
  const window = bestWindow(query, sentences, terms.title);
  const missing = missingTerms(query, match, termString(window).split(" "));
  const lacked = missing.flatMap(({ term, signals: { inPassing } }) =>
    term.kind === "part" || inPassing ? [] : term,
  );
  const asAsked = { vector: query.vector, bestView: signals.bestView };
  async function askedWithout(left: QueryTerm[]): Promise<typeof asAsked> {
    if (left.length === 0 || query.text.length > LIMITS.question) return asAsked;
    const { vector } = await embedQuestion(embedder, without(query.text, left).toWellFormed());
    return { vector, bestView: highest(passages.map((passage) => dot(passage.vector, vector))) ?? 0 };
  }
  const [rest, nameless] = await Promise.all([
    askedWithout(lacked),
    askedWithout(lacked.filter(({ kind }) => kind === "symbol")),
  ]);
  // To a model, `NSScanner` is like `NSString` for its letters. What a thread owes to a name that it lacks does not count.
  const { vector, bestView } = nameless.bestView < asAsked.bestView ? nameless : asAsked;
  const gain = rest.bestView - bestView;

  const [stance, titled] = [stanceOf(query.text), stanceOf(title)];
  const onlyOtherSide =
    [title, window].some((text) => takesOtherSide(stance, stanceOf(text))) &&
    !sentences.some((one) => takesSameSide(stance, stanceOf(one)));
  const lines = Math.log(query.text.split("\n").length);
  const shared = [
    ...query.terms.filter(({ kind }, i) => kind === "symbol" && match.whole.counts[i]),
    ...match.pairs,
  ];
  return {
    missing,
    signals: {
      bias: 1,
      score,
      bestView,
      titleCoverage: signals.titleCoverage,
      lead: Math.log(0.02 + Math.min(0.5, score - (rivals[0]?.score ?? score - LONE_LEAD))),
      level: rivals.slice(0, LEVEL_PLACE).at(-1)?.score ?? score - LONE_LEAD,
      window: dot(await embed(`${title.slice(0, LIMITS.window)} ${window.slice(0, LIMITS.window)}`), vector),
      gain,
      positiveGain: Math.max(gain, 0),
      otherSide: takesOtherSide(stance, titled)
        ? Math.max(sharedSubject(stance, titled), sharedSubject(titled, stance))
        : 0,
      onlyOtherSide: Number(onlyOtherSide),
      sharedOutput: Math.min(lines, 1) * Math.log1p(totalIdf(shared) / Math.log(query.threads + 2)),
    },
  };
}
