import type { PostHints } from "../../core/thread.ts";
import { dot, meanDirection, type Vector } from "../../core/vectors.ts";
import { TITLE } from "../../index/store/store.ts";
import { splitSentences } from "../../text/sentences.ts";
import { isHedged } from "../../search/answer-quality.ts";
import type { Hit } from "../../search/hit.ts";
import { hitsOf, type RankedThread } from "../../search/ranker.ts";
import { solutionOf } from "./own-solution.ts";

/** Another thread is on the same subject if it ranks this close to the best, and its text is this alike. */
const SAME_SUBJECT = { scoreGap: 0.05, cosine: 0.8 };
/** The asker's own solution is known to have worked, as an accepted answer is. */
const OWN_SOLUTION_BONUS = 0.05;

/** A post that was voted down is quoted only if it is this far ahead, as when it alone holds a symbol. */
const VOTED_DOWN_COST = 0.4;
/** And one that opens by doubting itself, or by speaking of another answer, this far. */
const HEDGED_COST = 0.15;

/** In a forum, a short reply often only joins the asker. */
const JOINS_ASKER =
  /^\W*(?:same (?:here|problem|issue|for me)|me too|\+1|bump|any (?:news|updates?|luck)|i(?:['’]m| am)? (?:also )?(?:hav(?:e|ing)|get(?:ting)?|see(?:ing)?) (?:the same|this) (?:problem|issue|error))(?: \w+){0,3}(?:[.!\s]*|[,.!] [^.!]{0,80}\?+|\?+)$/i;

/** A post that an answer may quote. */
export interface QuotablePost extends PostHints {
  hit: Hit;
  /** All of an answer's text; of a question, only the solution that its asker added. */
  quotable: string;
  /** From 0 to 1: how far the query is the thread's own question, and not one about a detail. */
  general: number;
  /** Orders the posts of one answer. */
  merit: number;
  isVotedDown: boolean;
  /** It is from a flattened page, where Quoth may have taken two people's answers for one. */
  isGuessed: boolean;
  /** Of an article's section: its place among the others. */
  section?: number;
}

const share = (value: number): number => Math.min(1, Math.max(0, value));

/** A query is the thread's own question as far as it is like that, and more like it than like any answer. */
function generalityOf({ title, question, bestAnswer }: RankedThread["signals"]): number {
  return share(title + question - 0.6) * share(0.5 + 5 * (Math.max(title, question) - bestAnswer));
}

/** Best first. Empty if the thread has no answer. */
export function quotablePostsOf(thread: RankedThread): QuotablePost[] {
  const { posts, section } = thread.match.stored.thread;
  const bestFit = thread.posts[0]?.fit ?? 0;
  const hits = hitsOf(thread);
  const general = generalityOf(thread.signals);
  const quotables = thread.posts.flatMap(({ post, fit }, i) => {
    const quotable = post.role === "answer" ? post.text : solutionOf(post.text);
    if (!quotable || JOINS_ASKER.test(quotable)) return [];
    const isVotedDown = (post.score ?? 0) < 0;
    const lead = post.role === "answer" ? fit - bestFit : OWN_SOLUTION_BONUS;
    return [
      {
        hit: hits[i] as Hit,
        quotable,
        doubtfulCuts: post.doubtfulCuts,
        blockLines: post.role === "answer" ? post.blockLines : undefined,
        general,
        merit:
          thread.score +
          lead -
          (isVotedDown ? VOTED_DOWN_COST : 0) -
          (!section && isHedged(splitSentences(quotable.slice(0, 400))[0] ?? "") ? HEDGED_COST : 0),
        isVotedDown,
        isGuessed: post.startLine !== undefined && !post.headings && !section,
        ...(section && post.headings && { section: posts.indexOf(post) }),
      },
    ];
  });

  return quotables.sort((a, b) => b.merit - a.merit).filter(({ isVotedDown }, i) => i === 0 || !isVotedDown);
}

function gist({ match }: RankedThread): Vector {
  return meanDirection(
    match.stored.passages.filter(({ post }) => post !== TITLE).map(({ vector }) => vector),
  );
}

/** The posts of the best thread, and of the other threads that ask the same. Pages that are alike are mostly about different things. */
export function postsOnSubject(best: RankedThread, others: RankedThread[]): QuotablePost[] {
  const isSame = (other: RankedThread): boolean =>
    !best.posts[0]?.post.headings &&
    !other.posts[0]?.post.headings &&
    Math.abs(best.score - other.score) <= SAME_SUBJECT.scoreGap &&
    dot(gist(best), gist(other)) >= SAME_SUBJECT.cosine;
  const [first, ...rest] = [best, ...others.filter(isSame)].flatMap(quotablePostsOf);
  return first ? [first, ...rest.sort((a, b) => b.merit - a.merit)] : [];
}
