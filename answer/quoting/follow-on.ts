import { titlePath } from "../../core/thread.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import { citationLine } from "../../search/citation-line.ts";
import { citedPosts } from "./cited-posts.ts";
import { composeAnswer, type Composition, composition, createSeenTest, joined } from "./compose.ts";
import { asLiteral } from "./markers.ts";
import { quote } from "./page-answer.ts";
import type { QuotablePost } from "./quotable-posts.ts";
import { lengthOfRun } from "./runs.ts";
import { type Focus, unitsWithTerms, type ValuedUnit } from "./valuation.ts";
import { leansForward } from "./wording.ts";

const MOST_CODE_BLOCKS = 3;
const MOST_SUMMED_UP = 8;
/** In characters. */
const POINT_LENGTH = 300;
const SHORTER_SHARE = 0.55;

/** The answer under discussion. */
export interface Discussion {
  embedder: Embedder;
  focus: Focus;
  /** All that could be quoted on the subject, best first. */
  posts: QuotablePost[];
  /** Of a page: those, and then where "more" and "that didn't work" go on to. */
  onward: QuotablePost[];
  /** Those that the last answer cited, and its text. */
  cited: QuotablePost[];
  lastAnswer: string;
  /** Every answer of the chat. */
  answers: string[];
}

/** Quoth's own words, and the quotes that follow them. With no quotes, there was nothing to give. */
export interface FollowOn {
  lead?: string;
  quoted?: Composition;
}

/** If the chat has no answer from these posts, the one that Quoth would give stands in for it. */
export async function discussionOf(
  embedder: Embedder,
  focus: Focus,
  { posts, onward = posts }: { posts: QuotablePost[]; onward?: QuotablePost[] },
  earlier: string[],
): Promise<Discussion> {
  const last = earlier.findLast((answer) => citedPosts(answer, onward).length > 0);
  const lastAnswer =
    last ?? (await quote(embedder, focus, onward === posts ? posts : onward.slice(0, 1)))?.text ?? "";
  const cited = citedPosts(lastAnswer, onward);
  return {
    embedder,
    focus,
    posts,
    onward,
    cited: cited.length > 0 ? cited : onward.slice(0, 1),
    lastAnswer,
    answers: [...earlier, lastAnswer],
  };
}

function unitsOfPost({ quotable, doubtfulCuts }: QuotablePost, focus: Focus): ValuedUnit[] {
  return unitsWithTerms({ text: quotable, doubtfulCuts, passageCosines: [] }, focus);
}

/** A post's code blocks, each under the sentence that leads into it. If it has none, its sentences with code in them. */
export function codeOf(post: QuotablePost, focus: Focus): ValuedUnit[] {
  const units = unitsOfPost(post, focus);
  const blocks = units.filter(({ kind }) => kind === "code").slice(0, MOST_CODE_BLOCKS);
  if (blocks.length === 0)
    return units
      .filter((unit) => unit.text.includes("`") && !leansForward(unit, undefined))
      .slice(0, MOST_CODE_BLOCKS);
  return units.filter(
    (unit, i) =>
      blocks.includes(unit) ||
      (blocks.includes(units[i + 1] as ValuedUnit) && leansForward(unit, units[i + 1])),
  );
}

function code({ focus, posts, cited }: Discussion): FollowOn {
  const quoted = composition(cited.map((post) => ({ post, units: codeOf(post, focus) })));
  if (quoted) return { quoted };
  const other = posts
    .map((post) => ({ post, units: codeOf(post, focus) }))
    .find(({ units }) => units.some(({ kind }) => kind === "code"));
  return other
    ? { lead: "That answer has no code. Another answer has this:", quoted: composition([other]) }
    : { lead: "That answer has no code." };
}

async function summary({ embedder, focus, posts }: Discussion): Promise<FollowOn> {
  const points: Composition[] = [];
  for (const post of posts.slice(0, MOST_SUMMED_UP)) {
    const point = await composeAnswer(embedder, focus, [post], { characters: POINT_LENGTH });
    if (point) points.push(point);
  }
  const count =
    points.length < posts.length ? `the best ${points.length} of the ${posts.length}` : `the ${posts.length}`;
  return {
    lead:
      posts.length === 1 ? "There is only one answer. Its point:" : `The point of each of ${count} answers:`,
    quoted: joined(points),
  };
}

async function shorter({ embedder, focus, cited, lastAnswer }: Discussion): Promise<FollowOn> {
  const length =
    lengthOfRun(cited.flatMap((post) => unitsOfPost(post, focus)).filter(createSeenTest(lastAnswer))) ||
    lastAnswer.length;
  return {
    quoted: await composeAnswer(embedder, focus, cited, {
      characters: Math.min(POINT_LENGTH, length * SHORTER_SHARE),
    }),
  };
}

async function more({ embedder, focus, onward, cited, answers }: Discussion): Promise<FollowOn> {
  // With the question's terms, a sentence that alone has one of them would be said again.
  const next = (from: QuotablePost[]): Promise<Composition | undefined> =>
    quote(embedder, from[0]?.section ? focus : { ...focus, text: "", terms: [] }, from, answers.join("\n"));
  let quoted = await next(cited);
  for (const post of onward) quoted ??= cited.includes(post) ? undefined : await next([post]);
  return quoted ? { quoted } : { lead: "These documents say nothing more about that." };
}

export function uncitedPosts(posts: QuotablePost[], answers: string[]): QuotablePost[] {
  const cited = new Set(answers.flatMap((answer) => citedPosts(answer, posts)));
  return posts.filter((post) => !cited.has(post));
}

async function another({ embedder, focus, onward, cited, answers }: Discussion): Promise<FollowOn> {
  const next = uncitedPosts(onward, answers).filter((post) => !cited.includes(post));
  const quoted = await quote(embedder, focus, next.slice(0, 1));
  return quoted
    ? { lead: `Another ${next[0]?.section ? "section" : "answer"} says:`, quoted }
    : { lead: "There is no other answer. These documents have nothing more on that." };
}

function source({ focus, cited, lastAnswer }: Discussion): FollowOn {
  const citations = cited.map((post, i) => {
    const units = unitsOfPost(post, focus).filter(createSeenTest(lastAnswer));
    return { ...post.hit, quotes: composition([{ post, units }])?.citations[0]?.quotes ?? [], n: i + 1 };
  });
  const lines = citations.map(
    (one) => `- “${asLiteral(titlePath(one))}”, in ${asLiteral(citationLine(one))} [${one.n}]`,
  );
  const unsigned = citations.some(({ author }) => author) ? [] : ["The documents name no author."];
  return { lead: "That is from:", quoted: { text: [lines.join("\n"), ...unsigned].join("\n\n"), citations } };
}

/** The reply to each request about the last answer. */
export const FOLLOW_ONS = { code, summary, shorter, more, another, source };
