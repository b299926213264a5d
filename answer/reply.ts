import type { Part } from "./conversation/part.ts";
import type { AnswerRequest, Plan } from "./conversation/plan.ts";
import { composeAnswer, type Composition, createSeenTest } from "./quoting/compose.ts";
import { codeOf, discussionOf, FOLLOW_ONS, type FollowOn, uncitedPosts } from "./quoting/follow-on.ts";
import type { Search } from "./quoting/linked-sections.ts";
import { asLiteral } from "./quoting/markers.ts";
import { answerFromPage, followUpFromPage, type PageQuestion, postsToGoOn } from "./quoting/page-answer.ts";
import { postsOnSubject, type QuotablePost } from "./quoting/quotable-posts.ts";
import { readPosts } from "./reading/read-posts.ts";
import { notFoundLine, unsureLine } from "./reading/wording.ts";

const NOTHING_TO_GO_ON = "There is no answer to go on from. Ask a question about these documents first.";
const OFFERS = { code: "Show me the code", others: "What do the others say?" };
/** The replies that a language model may write. The others must give the posts' own words. */
const WRITTEN: Plan["kind"][] = ["question", "several", "comparison", "summary", "shorter"];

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

/** A follow-up asks for a detail, however like the thread's title the question before it was. */
function postsOf({ best, threads, followUp }: Part): QuotablePost[] {
  const posts = best
    ? postsOnSubject(
        best,
        threads.filter((thread) => thread !== best),
      )
    : [];
  return followUp ? posts.map((post) => ({ ...post, general: 0 })) : posts;
}

/** Undefined unless the best thread is from a document. */
function pageQuestionOf(search: Search, part: Part, posts: QuotablePost[]): PageQuestion | undefined {
  const { asked, best, threads } = part;
  return best && posts[0]?.hit.headings && { asked, search, best, threads };
}

async function answerPart(
  search: Search,
  part: Part,
  posts: QuotablePost[],
  answers: string[],
): Promise<FollowOn> {
  if (!part.best) return { lead: notFoundLine(part) };
  if (posts.length === 0)
    return {
      lead: `A thread in these documents ${part.verdict === "sure" ? "asks this" : "is near to this"}, but it has no answer.`,
    };
  const page = pageQuestionOf(search, part, posts);
  if (page && !part.followUp) return answerFromPage(page);
  const quoted = await (page
    ? followUpFromPage(page, answers)
    : composeAnswer((await readPosts(part.asked, posts)).posts, {
        said: part.followUp && answers.join("\n"),
        mayRepeat: true,
      }));
  return quoted ? { quoted } : { lead: "These documents say nothing more about that." };
}

async function followOn(
  search: Search,
  kind: AnswerRequest,
  part: Part,
  posts: QuotablePost[],
  answers: string[],
): Promise<FollowOn> {
  const page = pageQuestionOf(search, part, posts);
  const onward = page && (await postsToGoOn(page, answers));
  return FOLLOW_ONS[kind](await discussionOf(part.asked, { posts, onward }, answers));
}

/** Quotes what a plan asks for. `answers` are the chat's earlier ones. */
export async function sectionsOf(
  search: Search,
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
      ? answerPart(search, part, posts, answers)
      : followOn(search, kind, part, posts, answers));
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
    .flatMap((post) => codeOf(post, part.asked))
    .some((unit) => unit.kind === "code" && !wasSeen(unit));
  const hasOthers = uncitedPosts(posts, answers).some((post) => !post.section && !cited.includes(post));
  return [...(hasCode ? [OFFERS.code] : []), ...(hasOthers ? [OFFERS.others] : [])];
}
