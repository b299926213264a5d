import { ENGLISH } from "../core/language.ts";
import { memoised } from "../core/memoised.ts";
import { lacksVectors, type Store, type StoredThread } from "../index/store/store.ts";
import type { Embedder } from "../models/embedding/embedder.ts";
import { centred, type Scale } from "../models/embedding/scale.ts";
import { askingPart } from "./asking-part.ts";
import { createCopyFinder } from "./copies.ts";
import { type Edition, withEditions } from "./editions.ts";
import { type Hit, toHit } from "./hit.ts";
import { matchThread, type ThreadMatch } from "./matching.ts";
import { type PastedLine, pastedLines } from "./pasted-lines.ts";
import { type RankedPost, rankPosts } from "./post-ranking.ts";
import { keywordsOf, parseQuery, type Query } from "./query.ts";
import { respelled } from "./respelling.ts";
import { threadScore, type ThreadSignals, threadSignals } from "./thread-signals.ts";

/** From each of the two searches. */
const CANDIDATES = 30;
/** What each further post of a thread loses, so that one long thread does not fill the list. */
const REPEAT_COST = 0.05;
/** What the asking part of a report counts for, beside the whole of it. */
const ASKING_SHARE = 0.4;
/** What a line adds that one thread has word for word. From this strength on, the verdict is about that line alone. */
const PASTED_WEIGHT = 0.2;
const STANDS_FOR_MESSAGE = 0.5;
/** In another language no lexicon tells "What should I do?" from a question with a subject. Only its length does. */
const WORDS_TO_STAND_ALONE = 3;

export interface RankedThread {
  match: ThreadMatch;
  signals: ThreadSignals;
  score: number;
  /** Best first, and never empty. */
  posts: RankedPost[];
  edition?: Edition;
}

export interface Ranking {
  /** Of a report, the part that is enough to find the first thread. */
  query: Query;
  /** Best first. */
  threads: RankedThread[];
}

export interface RankOptions {
  count: number;
  tags?: string[];
  /** The text is no report, and no part of it counts for more than the rest. */
  isWhole?: boolean;
  /** The id of a thread that is ranked too, whether or not the search finds it. */
  also?: string;
}

export interface Ranker {
  /** Ranks enough threads to give `count` of them, where there are as many. */
  rank(text: string, options: RankOptions): Promise<Ranking>;
}

function standsAlone({ language, terms }: Query): boolean {
  return language === ENGLISH || terms.filter(({ kind }) => kind !== "part").length >= WORDS_TO_STAND_ALONE;
}

/** The store gives the same objects again, and what is worked out about a thread is remembered with its object. */
const onScale = memoised((scale: Scale) =>
  memoised((stored: StoredThread): StoredThread => {
    const passages = stored.passages.map((one) => ({
      ...one,
      vector: centred(one.vector, scale.centres.passage),
    }));
    return { ...stored, passages };
  }),
);

/** While a store changes its model, a thread with the other model's vectors counts by its words alone. */
function comparable(stored: StoredThread, model: string, scale: Scale | undefined): StoredThread {
  if (stored.document.model !== model) return { ...stored, passages: [] };
  return scale ? onScale(scale)(stored) : stored;
}

type Scored = Omit<RankedThread, "posts">;

/** A message as it was sent, and the part of it that asks. */
interface Message {
  whole: Query;
  asking?: Query;
  /** By thread. */
  pasted: Map<string, PastedLine>;
}

function scoresOf(query: Query, candidates: StoredThread[]): Scored[] {
  const matches = candidates.map((stored) => matchThread(query, stored));
  return threadSignals(query, matches).map((signals, i) => ({
    match: matches[i] as ThreadMatch,
    signals,
    score: threadScore(signals, query),
  }));
}

function bestFirst(
  { score: a, match: { stored: x } }: Scored,
  { score: b, match: { stored: y } }: Scored,
): number {
  return b - a || x.document.source.localeCompare(y.document.source) || x.position - y.position;
}

const firstOf = (scores: number[]): number => scores.indexOf(Math.max(...scores));

/** One ranking, by the whole message, its asking part and its pasted lines together. Its signals are those of `query`. */
async function scoreMessage(
  { whole, asking, pasted }: Message,
  candidates: StoredThread[],
  parse: (text: string) => Promise<Query>,
): Promise<{ query: Query; scored: Scored[] }> {
  const byWhole = scoresOf(whole, candidates);
  if (!asking && pasted.size === 0) return { query: whole, scored: byWhole };
  const byAsking = asking ? scoresOf(asking, candidates) : byWhole;
  const lines = candidates.map(({ thread }) => pasted.get(thread.id));
  const scores = byWhole.map(
    ({ score }, i) =>
      score + ASKING_SHARE * (byAsking[i]!.score - score) + PASTED_WEIGHT * (lines[i]?.strength ?? 0),
  );
  const first = firstOf(scores);
  const line =
    lines[first] && lines[first].strength >= STANDS_FOR_MESSAGE && (await parse(lines[first].text));
  const isEnough = firstOf(byAsking.map(({ score }) => score)) === first;
  const [query, scored] = line
    ? [line, scoresOf(line, candidates)]
    : asking && isEnough
      ? [asking, byAsking]
      : [whole, byWhole];
  // The verdict reads the first thread's score as that of its own query.
  const shift = (scored[first]?.score ?? 0) - scores[first]!;
  return { query, scored: scored.map((one, i) => ({ ...one, score: scores[i]! + shift })) };
}

function inOrder(
  query: Query,
  scored: Scored[],
  message: string,
  { count, also }: RankOptions,
): RankedThread[] {
  const findCopies = createCopyFinder();
  const threads: RankedThread[] = [];
  for (const one of withEditions(scored.toSorted(bestFirst), message)) {
    if (threads.length >= count && one.match.stored.thread.id !== also) continue;
    const wasShown = findCopies(one.match.stored);
    const posts = rankPosts(query, one.match, one.signals).filter(({ post }) => !wasShown(post));
    if (posts.length > 0) threads.push({ ...one, posts });
  }
  return threads;
}

/** `onTouch` hears of the ranked threads that an ingest has yet to embed, best first. */
export function createRanker({
  store,
  embedder,
  onTouch,
}: {
  store: Store;
  embedder: Embedder;
  onTouch?(threadIds: string[]): void;
}): Ranker {
  async function rankAsSpelled(
    text: string,
    { count, tags = [], isWhole, also }: RankOptions,
  ): Promise<Ranking & { whole: Query }> {
    const parse = (part: string): Promise<Query> => parseQuery(store, embedder, part);
    const part = isWhole ? undefined : askingPart(text);
    const [whole, parsed] = await Promise.all([parse(text), part === undefined ? undefined : parse(part)]);
    const asking = parsed && standsAlone(parsed) ? parsed : undefined;
    const found = await Promise.all(
      [whole, ...(asking ? [asking] : [])].map((query) =>
        store.candidates({
          vector: query.rawVector,
          terms: keywordsOf(query),
          tags: tags.map((tag) => tag.toLowerCase()),
          limit: Math.max(CANDIDATES, count),
        }),
      ),
    );
    const candidates = [...new Map(found.flat().map((one) => [one.thread.id, one])).values()];
    const scale = await embedder.scale();
    const isLacking = also !== undefined && candidates.every(({ thread }) => thread.id !== also);
    if (isLacking) candidates.push(...(await store.threads([also])));
    const known = candidates.map((one) => comparable(one, embedder.model, scale));
    const pasted = pastedLines(isWhole ? "" : text, known);
    const { query, scored } = await scoreMessage({ whole, asking, pasted }, known, parse);
    const threads = inOrder(query, scored, text, { count, also });
    return { whole, query, threads };
  }

  return {
    async rank(text, options) {
      const first = await rankAsSpelled(text, options);
      const spelled = first.threads[0] && respelled(first.whole, first.threads[0].match.stored);
      const { query, threads } = spelled ? await rankAsSpelled(spelled, options) : first;
      const unfinished = threads.map(({ match }) => match.stored).filter(lacksVectors);
      if (unfinished.length > 0) onTouch?.(unfinished.map(({ thread }) => thread.id));
      return { query, threads };
    },
  };
}

/** A thread's posts as hits, best first. The first has the thread's score. */
export function hitsOf({ match, score, posts }: RankedThread): Hit[] {
  const bestFit = posts[0]?.fit ?? 0;
  return posts.map(({ post, fit }, i) =>
    toHit(match.stored, post, score - (bestFit - fit) / 2 - REPEAT_COST * i),
  );
}

export function topHits({ threads }: Ranking, k: number): Hit[] {
  return threads
    .flatMap(hitsOf)
    .sort((a, b) => b.score - a.score)
    .slice(0, k);
}
