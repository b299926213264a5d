import { ENGLISH } from "../../core/language.ts";
import { highest } from "../../core/maths.ts";
import type { Store, StoredThread } from "../../index/store/store.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import { isForEnglish } from "../../models/model-names.ts";
import type { Reader } from "../../models/reader/reader.ts";
import { coverage, matchThread } from "../../search/matching.ts";
import type { Query } from "../../search/query.ts";
import type { RankedThread, Ranker, Ranking } from "../../search/ranker.ts";
import { languageOfText } from "../../search/text-language.ts";
import { linkedSections, searchFor } from "../quoting/linked-sections.ts";
import { quotablePostsOf } from "../quoting/quotable-posts.ts";
import { lackedTerms, missingWords, salienceOf } from "./missing-words.ts";
import { type Asked, readPosts } from "./read-posts.ts";
import {
  type Basis,
  formulaFor,
  type Verdict,
  verdictOf,
  type VerdictSignals,
  verdictWeights,
} from "./verdict.ts";

const THREADS = 8;
/** So many threads are read, if they rank this near the first. The reader could not make up for more. */
const READ = { threads: 4, gap: 0.15 };
const MOST_LINKED = 2;
/** What it adds to a thread's ranking score that the chat is in it. */
const CHAT_BONUS = 0.05;
/** The lead of a thread that has no rival. */
const LONE_LEAD = 0.15;

export interface Retrieval {
  store: Store;
  ranker: Ranker;
  embedder: Embedder;
  reader: Reader;
  /** From 0 to 1. More of it refuses more, and is sure less often. */
  caution: number;
  /** Whether documents are still being read or embedded. */
  isIngesting?(): Promise<boolean>;
}

export interface Scope {
  /** Only threads with one of these. */
  tags?: string[];
  /** Of a follow-up: the message by itself, and what was found for the question that it follows. */
  followUp?: { query: Query; on: Finding };
  /** Only this thread, which the user chose from a list. */
  chosen?: StoredThread;
}

/** What the store has for one question. */
export interface Finding {
  query: Query;
  asked: Asked;
  /** Best first. */
  threads: RankedThread[];
  /** The first few, with what the reader made of each at first sight. */
  read: { thread: RankedThread; logOdds: number }[];
  /** The first thread, unless the verdict is "not found". It may have no answer. */
  best?: RankedThread;
  /** What the verdict came from. Undefined if there is no thread. */
  grounds?: { basis: Basis; signals: VerdictSignals };
  /** The log odds that the first thread is what was asked for. */
  odds: number;
  verdict: Verdict;
  missing: string[];
  /** Nothing was found, but documents are still being read. */
  isEarly?: boolean;
}

/** Undefined where both the question and the thread are in English. */
async function languageBasis(
  { store, embedder: { model } }: Retrieval,
  { language }: Query,
  { match }: RankedThread,
): Promise<Basis | undefined> {
  if (isForEnglish(model)) return language === ENGLISH ? undefined : "foreign";
  const { title, posts } = match.stored.thread;
  const own = await languageOfText(
    store,
    model,
    [title, ...posts.slice(0, 2).map(({ text }) => text)].join("\n"),
  );
  return own !== language ? "across" : own === ENGLISH ? undefined : "same";
}

/** The best few threads that have an answer, and the one that a chat is in, in the order that the reader gives them. */
async function readBest(
  asked: Asked,
  { query, threads }: Ranking,
  chatThread: string | undefined,
): Promise<Finding["read"]> {
  const { reordering } = verdictWeights()[query.fitted];
  const isInChat = ({ match }: RankedThread): boolean => match.stored.thread.id === chatThread;
  const near = threads.filter(
    (one) => isInChat(one) || (threads[0]!.score - one.score <= READ.gap && one.edition?.isWanted !== false),
  );
  const answered = near
    .map((thread) => ({ thread, posts: quotablePostsOf(thread) }))
    .filter(({ posts }) => posts.length > 0);
  const chosen = answered.filter(({ thread }, i) => i < READ.threads || isInChat(thread));
  const read = await Promise.all(
    chosen.map(async ({ thread, posts }) => ({
      thread,
      logOdds: (await readPosts(asked, posts, 1)).logOdds ?? 0,
    })),
  );
  const worth = ({ thread, logOdds }: Finding["read"][number]): number =>
    thread.score + reordering * logOdds + CHAT_BONUS * Number(isInChat(thread));
  return read.sort((a, b) => worth(b) - worth(a));
}

/** `own` is the message by itself, also of a follow-up. */
function signalsOf(
  [thread, ...others]: [RankedThread, ...RankedThread[]],
  own: Query,
  inChat: boolean,
  reader = 0,
): VerdictSignals {
  const { score, edition, match } = thread;
  const rivals = others.filter((other) => !edition || other.edition?.page !== edition.page);
  const lead = score - (highest(rivals.map((other) => other.score)) ?? score - LONE_LEAD);
  const lacked = highest(lackedTerms(own, thread).map(salienceOf)) ?? 0;
  return {
    bias: 1,
    reader,
    inChat: Number(inChat),
    score: inChat ? 0 : score,
    lead: inChat ? 0 : Math.log(0.02 + Math.min(0.5, Math.max(0, lead))),
    // A long message has more words that do not matter.
    lacked: lacked / Math.sqrt(Math.max(1, own.terms.length / 5)),
    coverage: coverage(own, matchThread(own, match.stored).whole),
  };
}

/** Ranks the threads, reads the best few, and gives the verdict on the first. Nothing changes that afterwards. */
export async function retrieve(
  retrieval: Retrieval,
  text: string,
  { tags, followUp, chosen }: Scope = {},
): Promise<Finding> {
  const earlier = followUp?.on.query.text;
  const also = (chosen ?? followUp?.on.best?.match.stored)?.thread.id;
  const ranking = await retrieval.ranker.rank(earlier ? `${earlier} ${text}` : text, {
    count: chosen ? 0 : THREADS,
    tags,
    isWhole: earlier !== undefined,
    also,
  });
  const { query } = ranking;
  const own = followUp?.query ?? query;
  const otherLanguage = ranking.threads[0] && (await languageBasis(retrieval, query, ranking.threads[0]));
  const asked = {
    question: own.text,
    earlier,
    terms: own.terms,
    reader: otherLanguage ? undefined : retrieval.reader,
  };

  const read = await readBest(asked, ranking, also);
  const threads = [...new Set([...read.map(({ thread }) => thread), ...ranking.threads])];
  const [first, ...others] = threads;
  const found = { query, asked, threads, read };
  if (!first)
    return {
      ...found,
      odds: -Infinity,
      verdict: "not found",
      missing: [],
      isEarly: await retrieval.isIngesting?.(),
    };

  const staysInChat = followUp !== undefined && first.match.stored.thread.id === also;
  const posts = quotablePostsOf(first);
  // A follow-up is also answered from the sections that its article links to.
  const linked = staysInChat
    ? await linkedSections(posts.slice(0, MOST_LINKED), searchFor(retrieval.ranker, tags))
    : [];
  const readings = [
    readPosts(asked, posts),
    ...linked.slice(0, MOST_LINKED).map((post) => readPosts(asked, [post], 1)),
  ];
  const logOdds = highest((await Promise.all(readings)).map((reading) => reading.logOdds));
  const basis = otherLanguage ?? (logOdds === undefined ? "unanswered" : "read");
  const signals = signalsOf([first, ...others], own, staysInChat, logOdds);
  const { odds, verdict } = verdictOf(signals, formulaFor(basis, query.fitted), retrieval.caution);
  const best = verdict === "not found" ? undefined : first;
  // A thread in another language lacks every word, whatever it says.
  const missing = basis === "across" ? [] : missingWords(own, first);
  return {
    ...found,
    best,
    grounds: { basis, signals },
    odds,
    verdict,
    missing,
    isEarly: !best && (await retrieval.isIngesting?.()),
  };
}
