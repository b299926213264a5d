import type { Post } from "../../ingest/clean-thread.ts";
import { coverage, exactness, type FieldMatch, type ThreadMatch } from "./matching.ts";
import type { Query } from "./query.ts";
import { highest } from "./thread-signals.ts";
import { POST_WEIGHTS, weighted } from "./weights.ts";

export interface RankedPost {
  post: Post;
  match: FieldMatch;
  /** How well it speaks to the query, to be compared within its thread. */
  fit: number;
}

/** A thread's posts, best first. The question comes last: who finds it wants its answers. */
export function rankPosts(query: Query, { stored, posts: matches }: ThreadMatch): RankedPost[] {
  const { posts } = stored.thread;
  const mostVotes = highest(posts.slice(1).map(({ score }) => score)) ?? 0;
  const [question, ...answers] = posts.map((post, i): RankedPost => {
    const match = matches[i] as FieldMatch;
    const votes = post.score ?? 0;
    const fit = weighted(POST_WEIGHTS, {
      cosine: match.cosine ?? 0,
      coverage: coverage(query, match),
      exact: exactness(query, match),
      accepted: post.accepted ? 1 : 0,
      votes: votes < 0 ? -1 : Math.log1p(votes) / Math.log1p(Math.max(mostVotes, 1)),
      // A page lists its best answers first, which is all that a file without votes tells.
      first: post.score === undefined ? 1 / Math.max(i, 1) : 0,
    });
    return { post, match, fit };
  });
  const ranked = answers.filter(({ post }) => post.text).sort((a, b) => b.fit - a.fit);
  if (!question || (!question.post.text && ranked.length > 0)) return ranked;
  return [...ranked, { ...question, fit: Math.min(question.fit, ranked.at(-1)?.fit ?? Infinity) }];
}
