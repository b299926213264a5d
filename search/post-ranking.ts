import { highest, weighted } from "../core/maths.ts";
import { memoised } from "../core/memoised.ts";
import type { Post } from "../core/thread.ts";
import { answerQuality } from "./answer-quality.ts";
import { coverage, exactness, type FieldMatch, type ThreadMatch } from "./matching.ts";
import type { Query } from "./query.ts";
import type { ThreadSignals } from "./thread-signals.ts";

/** Within a thread, what a post says counts most. The rest settles near ties. */
const POST_WEIGHTS = {
  cosine: 1,
  coverage: 0.25,
  exact: 0.6,
  accepted: 0.04,
  votes: 0.04,
  first: 0.03,
  quality: 0.04,
};

const SECTION_WEIGHTS = { cosine: 1, coverage: 0.25, exact: 0.6, length: 0.05 };
/** In characters. */
const FULL_SECTION = 600;

export interface RankedPost {
  post: Post;
  match: FieldMatch;
  /** How well it speaks to the query, to be compared within its thread. */
  fit: number;
}

const qualitiesOf = memoised(({ thread, terms }: ThreadMatch["stored"]) => {
  const asked = new Set(`${terms.title} ${terms.posts[0]}`.split(" "));
  return thread.posts.map(({ text }, i) => (i > 0 ? answerQuality(text, terms.posts[i] ?? "", asked) : 0));
});

/**
 * Sections are no rivals, so neither order nor quality counts. All stand under the title, whether or not they repeat
 * it. A short one is mostly its headings to the model, and so seems nearer than it is.
 */
function sectionFit(query: Query, { text }: Post, match: FieldMatch, title: FieldMatch): number {
  const titled = { counts: match.counts.map((count, i) => count + (title.counts[i] as number)) };
  return weighted(SECTION_WEIGHTS, {
    cosine: match.cosine ?? 0,
    coverage: coverage(query, match) + coverage(query, titled),
    exact: exactness(query, titled),
    length: Math.log(Math.min(1, (text.length + 1) / FULL_SECTION)),
  });
}

/** A thread's posts, best first. The question comes last: who finds it wants its answers. */
export function rankPosts(
  query: Query,
  { stored, title, posts: matches }: ThreadMatch,
  signals: ThreadSignals,
): RankedPost[] {
  const { posts } = stored.thread;
  const mostVotes = highest(posts.slice(1).map(({ score }) => score)) ?? 0;
  // The more the query is the thread's own question, the less the answers' likeness to it tells them apart.
  const askedAlike = Math.max(signals.title, signals.question) - signals.bestAnswer;
  const trust = Math.min(3, Math.max(1, 1.5 + 10 * askedAlike));
  const [question, ...answers] = posts.map((post, i): RankedPost => {
    const match = matches[i] as FieldMatch;
    if (stored.thread.section) return { post, match, fit: sectionFit(query, post, match, title) };
    const votes = post.score ?? 0;
    const fit = weighted(POST_WEIGHTS, {
      cosine: match.cosine ?? 0,
      coverage: coverage(query, match),
      exact: exactness(query, match),
      accepted: post.accepted ? trust : 0,
      votes: trust * (votes < 0 ? -1 : Math.log1p(votes) / Math.log1p(Math.max(mostVotes, 1))),
      // A page lists its best answers first, which is all that a file without votes tells.
      first: post.score === undefined ? trust / Math.max(i, 1) : 0,
      quality: posts.length > 2 ? trust * (qualitiesOf(stored)[i] as number) : 0,
    });
    return { post, match, fit };
  });
  const ranked = answers.filter(({ post }) => post.text).sort((a, b) => b.fit - a.fit);
  if (!question || (!question.post.text && ranked.length > 0)) return ranked;
  return [...ranked, { ...question, fit: Math.min(question.fit, ranked.at(-1)?.fit ?? Infinity) }];
}
