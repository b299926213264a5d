import { titlePath } from "../../core/thread.ts";
import { citationLine } from "../../search/citation-line.ts";
import type { Citation } from "../answer.ts";
import { type Asked, readPosts } from "../reading/read-posts.ts";
import { MOST_READ } from "../reading/windows.ts";
import { citedPosts, MOST_COMPARED } from "./cited-posts.ts";
import { composeAnswer, type Composition, composition, createSeenTest, joined } from "./compose.ts";
import { asLiteral } from "./markers.ts";
import { quote, readOne } from "./page-answer.ts";
import type { QuotablePost } from "./quotable-posts.ts";
import { lengthOfRun } from "./runs.ts";
import { type Unit, unitsOf } from "./units.ts";
import { leansForward } from "./wording.ts";

const MOST_CODE_BLOCKS = 3;
const MOST_SUMMED_UP = 8;
/** In characters. */
const POINT_LENGTH = 300;
const SHORTER_SHARE = 0.55;

/** The answer under discussion. */
export interface Discussion {
  asked: Asked;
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
  asked: Asked,
  { posts, onward = posts }: { posts: QuotablePost[]; onward?: QuotablePost[] },
  earlier: string[],
): Promise<Discussion> {
  const last = earlier.findLast((answer) => citedPosts(answer, onward).length > 0);
  const lastAnswer =
    last ?? quote((await readPosts(asked, onward === posts ? posts : onward.slice(0, 1))).posts)?.text ?? "";
  const cited = citedPosts(lastAnswer, onward);
  return {
    asked,
    posts,
    onward,
    cited: cited.length > 0 ? cited : onward.slice(0, 1),
    lastAnswer,
    answers: [...earlier, lastAnswer],
  };
}

function unitsOfPost({ quotable, doubtfulCuts }: QuotablePost, { terms }: Asked): Unit[] {
  return unitsOf(quotable.slice(0, MOST_COMPARED.characters), terms, doubtfulCuts);
}

/** A post's code blocks, each under the sentence that leads into it. If it has none, its sentences with code in them. */
export function codeOf(post: QuotablePost, asked: Asked): Unit[] {
  const units = unitsOfPost(post, asked);
  const blocks = units.filter(({ kind }) => kind === "code").slice(0, MOST_CODE_BLOCKS);
  if (blocks.length === 0)
    return units
      .filter((unit) => unit.text.includes("`") && !leansForward(unit, undefined))
      .slice(0, MOST_CODE_BLOCKS);
  return units.filter(
    (unit, i) =>
      blocks.includes(unit) || (blocks.includes(units[i + 1] as Unit) && leansForward(unit, units[i + 1])),
  );
}

function code({ asked, posts, cited }: Discussion): FollowOn {
  const quoted = composition(cited.map((post) => ({ post, units: codeOf(post, asked) })));
  if (quoted) return { quoted };
  const other = posts
    .slice(0, MOST_COMPARED.posts)
    .map((post) => ({ post, units: codeOf(post, asked) }))
    .find(({ units }) => units.some(({ kind }) => kind === "code"));
  return other
    ? { lead: "That answer has no code. Another answer has this:", quoted: composition([other]) }
    : { lead: "That answer has no code." };
}

async function summary({ asked, posts, answers }: Discussion): Promise<FollowOn> {
  const read = (await Promise.all(posts.slice(0, MOST_SUMMED_UP).map((post) => readOne(asked, post)))).flat();
  const points = read.flatMap((post) => composeAnswer([post], { characters: POINT_LENGTH }) ?? []);
  if (posts.some(({ isGuessed }) => isGuessed)) {
    // What seems one answer may be several, so there is no count to give, and the rest of a post may be someone else's.
    const said = answers.join("\n");
    const others = read.flatMap(
      (post) => composeAnswer([post], { said, characters: read.length > 1 ? POINT_LENGTH : undefined }) ?? [],
    );
    return others.length > 0
      ? { lead: "The page also says:", quoted: joined(others) }
      : { lead: "The page's point:", quoted: joined(points) };
  }
  const count =
    points.length < posts.length ? `the best ${points.length} of the ${posts.length}` : `the ${posts.length}`;
  const noun = posts[0]?.section ? "section" : "answer";
  return {
    lead:
      posts.length === 1
        ? `There is only one ${noun}. Its point:`
        : `The point of each of ${count} ${noun}s:`,
    quoted: joined(points),
  };
}

async function shorter({ asked, cited, lastAnswer }: Discussion): Promise<FollowOn> {
  const { posts } = await readPosts(asked, cited);
  const length =
    lengthOfRun(posts.flatMap(({ units }) => units).filter(createSeenTest(lastAnswer))) || lastAnswer.length;
  return { quoted: composeAnswer(posts, { characters: Math.min(POINT_LENGTH, length * SHORTER_SHARE) }) };
}

async function more({ asked, onward, cited, answers }: Discussion): Promise<FollowOn> {
  for (const post of new Set([...cited, ...onward.slice(0, MOST_SUMMED_UP)])) {
    const quoted = quote(await readOne(asked, post), answers.join("\n"));
    if (quoted) return { quoted };
  }
  const isPartlyRead =
    cited.some(({ quotable }) => quotable.length > MOST_READ) || onward.length > MOST_SUMMED_UP;
  return {
    lead: isPartlyRead
      ? "That is all that Quoth quotes of so long a text. Open the source for the rest."
      : "These documents say nothing more about that.",
  };
}

export function uncitedPosts(posts: QuotablePost[], answers: string[]): QuotablePost[] {
  const cited = new Set(answers.flatMap((answer) => citedPosts(answer, posts)));
  return posts.slice(0, MOST_COMPARED.posts).filter((post) => !cited.has(post));
}

async function another(discussion: Discussion): Promise<FollowOn> {
  const { asked, onward, cited, answers } = discussion;
  const next = uncitedPosts(onward, answers).find((post) => !cited.includes(post));
  const quoted = next && quote(await readOne(asked, next));
  if (quoted) return { lead: `Another ${next.section ? "section" : "answer"} says:`, quoted };
  return cited.some(({ isGuessed }) => isGuessed)
    ? more(discussion)
    : { lead: "There is no other answer. These documents have nothing more on that." };
}

function source({ asked, cited, lastAnswer }: Discussion): FollowOn {
  const citations = cited
    .flatMap((post): Omit<Citation, "n">[] => {
      const units = unitsOfPost(post, asked).filter(createSeenTest(lastAnswer));
      return composition([{ post, units }])?.citations ?? [{ ...post.hit, quotes: [] }];
    })
    .map((one, i) => ({ ...one, n: i + 1 }));
  const lines = citations.map(
    (one) => `- “${asLiteral(titlePath(one))}”, in ${asLiteral(citationLine(one))} [${one.n}]`,
  );
  const unsigned = citations.some(({ author }) => author) ? [] : ["The documents name no author."];
  return { lead: "That is from:", quoted: { text: [lines.join("\n"), ...unsigned].join("\n\n"), citations } };
}

/** The reply to each request about the last answer. */
export const FOLLOW_ONS = { code, summary, shorter, more, another, source };
