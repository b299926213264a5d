import { meanDirection } from "../core/vectors.ts";
import type { Part } from "./conversation/part.ts";
import type { AnswerRequest, Plan } from "./conversation/plan.ts";
import { notFoundLine, unsureLine } from "./judging/wording.ts";
import { composeAnswer, type Composition, createSeenTest } from "./quoting/compose.ts";
import { codeOf, discussionOf, FOLLOW_ONS, type FollowOn, uncitedPosts } from "./quoting/follow-on.ts";
import { asLiteral } from "./quoting/markers.ts";
import { answerFromPage, followUpFromPage, type PageQuestion, postsToGoOn } from "./quoting/page-answer.ts";
import { postsOnSubject, type QuotablePost } from "./quoting/quotable-posts.ts";
import type { Focus } from "./quoting/valuation.ts";

const NOTHING_TO_GO_ON = "There is no answer to go on from. Ask a question about these documents first.";
const OFFERS = { code: "Show me the code", others: "What do the others say?" };
/** The replies that a language model may write. The others must give the posts' own words. */
const WRITTEN: Plan["kind"][] = ["question", "several", "comparison", "summary", "shorter"];

type Replying = Pick<PageQuestion, "embedder" | "search">;

/** The reply to one part of a message. */
export interface Section {
  part?: Part;
  /** Quoth's own words, in paragraphs: a heading, the verdict, or why there is nothing to quote. */
  opening: string[];
  quoted?: Composition;
  /** What could be quoted on the subject. */
  posts: QuotablePost[];
  mayBeWritten: boolean;
}

/** A follow-up's sentences are chosen for what it adds, with the subject only as a tie-breaker. */
function focusOf({ query, followUp }: Part): Focus {
  const added = followUp?.query;
  return added ? { ...added, vector: meanDirection([added.vector, added.vector, query.vector]) } : query;
}

function postsOf({ best, threads }: Part): QuotablePost[] {
  return best
    ? postsOnSubject(
        best,
        threads.filter((thread) => thread !== best),
      )
    : [];
}

/** Undefined unless the best thread is from a document. */
function pageQuestionOf(
  { embedder, search }: Replying,
  part: Part,
  posts: QuotablePost[],
): PageQuestion | undefined {
  const { best, threads } = part;
  return best && posts[0]?.hit.headings && { embedder, search, focus: focusOf(part), best, threads };
}

async function answerPart(
  replying: Replying,
  part: Part,
  posts: QuotablePost[],
  answers: string[],
): Promise<FollowOn> {
  if (!part.best) return { lead: notFoundLine(part) };
  if (posts.length === 0)
    return {
      lead: `A thread in these documents ${part.verdict === "sure" ? "asks this" : "is near to this"}, but it has no answer.`,
    };
  const page = pageQuestionOf(replying, part, posts);
  if (page && !part.followUp) return answerFromPage(page);
  const quoted = await (page
    ? followUpFromPage(page, answers)
    : composeAnswer(replying.embedder, focusOf(part), posts, { said: part.followUp && answers.join("\n") }));
  return quoted ? { quoted } : { lead: "These documents say nothing more about that." };
}

async function followOn(
  replying: Replying,
  kind: AnswerRequest,
  part: Part,
  posts: QuotablePost[],
  answers: string[],
): Promise<FollowOn> {
  const page = pageQuestionOf(replying, part, posts);
  const onward = page && (await postsToGoOn(page, answers));
  return FOLLOW_ONS[kind](await discussionOf(replying.embedder, part.query, { posts, onward }, answers));
}

/** Quotes what a plan asks for. `answers` are the chat's earlier ones. */
export async function sectionsOf(
  replying: Replying,
  { kind, parts }: Extract<Plan, { parts: Part[] }>,
  answers: string[],
): Promise<Section[]> {
  const asks = kind === "question" || kind === "several" || kind === "comparison";
  const replied = parts
    .map((part) => ({ part, posts: postsOf(part) }))
    .filter(({ posts }) => asks || posts.length > 0);
  if (replied.length === 0) return [{ opening: [NOTHING_TO_GO_ON], posts: [], mayBeWritten: false }];

  const sections: Section[] = [];
  for (const { part, posts } of replied) {
    const { lead, quoted } = await (asks
      ? answerPart(replying, part, posts, answers)
      : followOn(replying, kind, part, posts, answers));
    const heading = replied.length > 1 && `**${asLiteral(part.text)}**`;
    const opening = [heading, quoted && part.verdict === "unsure" && unsureLine(part), lead].filter(
      (line) => typeof line === "string",
    );
    sections.push({ part, opening, quoted, posts, mayBeWritten: WRITTEN.includes(kind) });
  }
  return sections;
}

/** The requests that would bring something new after this reply. `answers` are the chat's earlier ones. */
export function followUpsOf([section, ...others]: Section[], reply: string, answers: string[]): string[] {
  if (!section?.part || !section.quoted || others.length > 0) return [];
  const { part, posts, quoted } = section;
  const cited = posts.filter(({ hit }) => quoted.citations.some(({ postId }) => postId === hit.postId));
  const wasSeen = createSeenTest([...answers, reply].join("\n"));
  const hasCode = cited
    .flatMap((post) => codeOf(post, part.query))
    .some((unit) => unit.kind === "code" && !wasSeen(unit));
  const hasOthers = uncitedPosts(posts, answers).some((post) => !post.section && !cited.includes(post));
  return [...(hasCode ? [OFFERS.code] : []), ...(hasOthers ? [OFFERS.others] : [])];
}
