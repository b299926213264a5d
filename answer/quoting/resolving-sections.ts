import { titlePath } from "../../core/thread.ts";
import { subjectTerms } from "../../text/stop-words.ts";
import type { QuotablePost } from "./quotable-posts.ts";

/** The headings that support notes and troubleshooting guides share, whoever wrote them. */
const PARTS_OF_NOTE = {
  fix: /^(?:(?:the|local|quick|recommended|possible|problem) )?(?:resol(?:ution|ving)|solutions?|answer|fix(?:es)?|remed|work-?arounds?|how to (?:fix|resolve|solve)|what to do|(?:user|corrective) (?:action|response))/i,
  cause: /^(?:(?:the|root|possible|likely) )?(?:causes?|reasons?|explanation|why this happens)\b/i,
  problem: /^(?:the )?(?:problem|symptoms?|issue|question|error|environment|applies to|diagnos)/i,
};
const MOST_LABEL_WORDS = 4;
/** A section with less than this share of words that the question and the headings lack only says those again. */
const LEAST_NEWS = 0.3;
/** Another section is quoted beside the best one if it ranks this close. */
const CLOSE = 0.25;
/** A section of fewer characters only leads into those below it. */
const LEAD_IN = 300;

function partOf({ hit: { headings = [] } }: QuotablePost, depth = -1): string | undefined {
  const label = headings.at(depth) ?? "";
  if (label.split(" ").length > MOST_LABEL_WORDS) return undefined;
  return Object.entries(PARTS_OF_NOTE).find(([, heading]) => heading.test(label))?.[0];
}

export const isFix = (post: QuotablePost): boolean => partOf(post) === "fix";
const isLead = ({ section, hit }: QuotablePost): boolean =>
  section === 1 && hit.headings?.at(-1) === hit.title;

/** Whether a section could be the whole of a reply: it is neither the problem restated, nor a title or a row of keywords. */
function saysSomething(post: QuotablePost, question: string): boolean {
  const { hit, quotable } = post;
  const known = new Set(subjectTerms(`${question}\n${titlePath(hit)}`).map(({ text }) => text));
  const own = subjectTerms(quotable).filter(({ kind }) => kind !== "part");
  const news = own.filter(({ text }) => !known.has(text)).length;
  if (quotable === hit.headings?.at(-1)) return false;
  if (isFix(post)) return true;
  if (isLead(post) && !/[.!:`|。]\s*(\n|$)|\. \p{Lu}|\n/u.test(quotable)) return false;
  return !(isLead(post) || partOf(post) === "problem") || news >= LEAST_NEWS * own.length;
}

function under<Post extends QuotablePost>(headings: string[], posts: Post[]): Post[] {
  return posts.filter(({ hit }) => headings.every((heading, depth) => hit.headings?.[depth] === heading));
}

const inPageOrder = <Post extends QuotablePost>(posts: Post[]): Post[] =>
  posts.toSorted((a, b) => a.section! - b.section!);

/** A long table is stored in pieces. Another piece has only rows that look like the one that was asked for. */
function isRestOfTable(other: QuotablePost, best: QuotablePost): boolean {
  const areTables = [other, best].every(({ quotable }) => quotable.includes("|\n|"));
  return other !== best && areTables && titlePath(other.hit) === titlePath(best.hit);
}

/** Of the note that a section is a part of, or the opening of: its fix, and its cause. */
function fixAndCause<Post extends QuotablePost>(best: Post, posts: Post[]): Post[] {
  const { headings = [] } = best.hit;
  // Its parts stand right below the section, beside it, or beside a heading further up.
  const depth = [...headings.keys(), headings.length].findLast((level) =>
    under(headings.slice(0, level), posts).some((post) => partOf(post, level) === "fix"),
  );
  if (depth === undefined) return [];
  const note = inPageOrder(under(headings.slice(0, depth), posts));
  // Several notes may follow each other under one heading. Each starts with its problem.
  const starts = note.filter(
    (post, i) => partOf(post, depth) === "problem" && note[i - 1] && partOf(note[i - 1]!, depth) === "fix",
  );
  const from = starts.findLast(({ section }) => section! <= best.section!)?.section ?? 0;
  const to = starts.find(({ section }) => section! > best.section!)?.section ?? Infinity;
  const own = note.filter(
    (post) => post.section! >= from && post.section! < to && post.quotable !== post.hit.headings?.at(-1),
  );
  const [fix, ...more] = own.filter((post) => partOf(post, depth) === "fix");
  return fix
    ? [
        fix,
        ...own.filter((post) => partOf(post, depth) === "cause"),
        ...more.filter((post) => post.hit.headings![depth] === fix.hit.headings![depth]),
      ]
    : [];
}

/** The sections of an article that are worth quoting, best first. Beside a fix, the problem is not. */
export function tellingSections<Post extends QuotablePost>(posts: Post[], question: string): Post[] {
  const hasFix = posts.some(isFix);
  return posts.filter((post) => saysSomething(post, question) && !(hasFix && partOf(post) === "problem"));
}

/**
 * The sections of an article that resolve a question, the most needed first. `posts` are all of its sections, best
 * first. The one that is most like the question often only states the problem, or leads into the ones below it.
 */
export function resolvingSections<Post extends QuotablePost>(posts: Post[], question: string): Post[] {
  const [nearest] = posts as [Post];
  const telling = tellingSections(posts, question);
  const closeTo = (post: Post): Post[] =>
    telling.filter((other) => post.merit - other.merit <= CLOSE && !isRestOfTable(other, post));
  const note = fixAndCause(nearest, posts);
  if (note.length > 0 && (partOf(nearest) || isLead(nearest)))
    return [...new Set([...note, ...closeTo(nearest)])];

  const [best = nearest] = telling;
  const below = inPageOrder(under(best.hit.headings ?? [], telling)).filter(
    ({ section }) => section! > best.section!,
  );
  const leadsOn = best.quotable.length < LEAD_IN || best.quotable.endsWith(":");
  return [
    ...new Set([best, ...closeTo(best).slice(0, 2), ...note, ...closeTo(best), ...(leadsOn ? below : [])]),
  ];
}
