import { highest } from "../../core/maths.ts";
import type { RankedThread } from "../../search/ranker.ts";
import { type Asked, type ReadPost, readPosts } from "../reading/read-posts.ts";
import { alternativesTo, labelsOf, otherEditionsLine } from "./alternatives.ts";
import { citedPosts } from "./cited-posts.ts";
import { composeAnswer, type Composition, joined } from "./compose.ts";
import { linkedSection, linkedSections, pointerOf, type Search } from "./linked-sections.ts";
import { type QuotablePost, quotablePostsOf } from "./quotable-posts.ts";
import { quoteSections } from "./quote-sections.ts";
import { isFix, resolvingSections, tellingSections } from "./resolving-sections.ts";

/** A chat goes on to an article that ranks no further behind than this. */
const NEXT_ARTICLE_GAP = 0.12;
const NEXT_ARTICLES = 2;
/** What each unit of its best sentence's log odds adds to a section's ranking score. */
const READER_WEIGHT = 0.06;

/** A question whose best thread is from a document: an article, or an entry of a FAQ. */
export interface PageQuestion {
  asked: Asked;
  search: Search;
  best: RankedThread;
  threads: RankedThread[];
}

export async function readOne(asked: Asked, post: QuotablePost): Promise<ReadPost[]> {
  return (await readPosts(asked, [post], 2)).posts;
}

const bestLogOdds = ({ units }: ReadPost): number =>
  highest(units.map(({ logOdds }) => logOdds)) ?? -Infinity;

/** An article's sections, with the one first that the reader and the ranking together like best. */
async function readSections(asked: Asked, thread: RankedThread): Promise<ReadPost[]> {
  const { posts } = await readPosts(asked, quotablePostsOf(thread));
  return posts
    .map((post) => ({ ...post, merit: post.merit + READER_WEIGHT * bestLogOdds(post) }))
    .sort((a, b) => b.merit - a.merit);
}

/** A pointer gives way to what it points to, if Quoth holds that. */
async function followed(posts: ReadPost[], { asked, search }: PageQuestion): Promise<ReadPost[]> {
  const targets = await Promise.all(
    posts.map(async (post) => {
      const pointer = pointerOf(post);
      const target = pointer && (await linkedSection(post.hit, pointer, search));
      const [read] = target ? await readOne(asked, target) : [];
      return read ? { ...read, section: post.section ?? read.section, merit: post.merit } : post;
    }),
  );
  return [...new Map(targets.map((post) => [post.hit.postId, post])).values()];
}

function resolvingPosts<Post extends QuotablePost>(posts: Post[], { question }: Asked): Post[] {
  return posts[0]?.section ? resolvingSections(posts, question) : posts;
}

/** Sections are quoted whole where they fit, and other posts by their best sentences. */
export function quote(posts: ReadPost[], said?: string): Composition | undefined {
  return posts[0]?.section ? quoteSections(posts, { said }) : composeAnswer(posts, { said });
}

export async function answerFromPage(page: PageQuestion): Promise<{ lead?: string; quoted?: Composition }> {
  const { asked, best, threads } = page;
  const own = resolvingPosts(await readSections(asked, best), asked);
  const alternatives = own[0] ? alternativesTo(own[0], best, threads, asked.question) : [];
  if (alternatives.length === 0)
    return {
      lead: otherEditionsLine(own, best, threads),
      quoted: quote(await followed(own, page)) ?? composeAnswer(own),
    };
  const posts = [own[0]!, ...(await Promise.all(alternatives.map((post) => readOne(asked, post)))).flat()];
  const labels = labelsOf(posts);
  const quotes = posts.flatMap(
    (post, i) => quoteSections([post], { share: 1 / posts.length, label: labels[i] }) ?? [],
  );
  return { lead: "These documents give more than one answer:", quoted: joined(quotes) };
}

/** Where a chat can go on to: the article's own sections, those that the quoted ones link to, and the next articles that fit. */
export async function postsToGoOn(page: PageQuestion, answers: string[]): Promise<QuotablePost[]> {
  const { asked, search, best, threads } = page;
  const sections = await readSections(asked, best);
  const telling = tellingSections(sections, asked.question).filter((post) => !pointerOf(post));
  const own = [
    ...(await followed(resolvingPosts(sections, asked), page)),
    ...telling.filter(isFix),
    ...telling,
  ];
  const cited = answers.flatMap((answer) => citedPosts(answer, own));
  const next = threads
    .filter(
      (other) =>
        other !== best && best.score - other.score <= NEXT_ARTICLE_GAP && other.edition?.isWanted !== false,
    )
    .slice(0, NEXT_ARTICLES)
    .flatMap((other) => resolvingPosts(quotablePostsOf(other), asked).slice(0, 1));
  const posts = [...own, ...(await linkedSections([...new Set(cited)], search)), ...next];
  return posts.filter(({ hit }, i) => posts.findIndex((post) => post.hit.postId === hit.postId) === i);
}

/** The sentence that meets a follow-up best tells which section it asks about. One that is new to the chat is quoted whole. */
export async function followUpFromPage(
  page: PageQuestion,
  answers: string[],
): Promise<Composition | undefined> {
  const onward = await postsToGoOn({ ...page, threads: [] }, answers);
  const posts = (
    await Promise.all(
      onward.map((post) => ("units" in post ? [post as ReadPost] : readOne(page.asked, post))),
    )
  ).flat();
  const cited = answers.flatMap((answer) => citedPosts(answer, posts));
  const said = answers.join("\n");
  const brief = composeAnswer(
    posts.map((post) => ({ ...post, general: 0 })),
    { said, mayRepeat: true },
  );
  const post = posts.find(({ hit }) => hit.postId === brief?.citations[0]?.postId);
  return post?.section && !cited.includes(post) ? quoteSections([post], { said }) : brief;
}
