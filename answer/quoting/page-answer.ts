import type { Embedder } from "../../models/embedding/embedder.ts";
import type { RankedThread } from "../../search/ranker.ts";
import { alternativesTo, labelsOf, otherEditionsLine } from "./alternatives.ts";
import { citedPosts } from "./cited-posts.ts";
import { composeAnswer, type Composition, joined } from "./compose.ts";
import { linkedSection, linkedSections, pointerOf, type Search } from "./linked-sections.ts";
import { type QuotablePost, quotablePostsOf } from "./quotable-posts.ts";
import { quoteSections } from "./quote-sections.ts";
import { isFix, resolvingSections, tellingSections } from "./resolving-sections.ts";
import type { Focus } from "./valuation.ts";

/** A chat goes on to an article that ranks no further behind than this. */
const NEXT_ARTICLE_GAP = 0.12;
const NEXT_ARTICLES = 2;

/** A question whose best thread is from a document: an article, or an entry of a FAQ. */
export interface PageQuestion {
  embedder: Embedder;
  search: Search;
  focus: Focus;
  best: RankedThread;
  threads: RankedThread[];
}

/** A pointer gives way to what it points to, if Quoth holds that. */
async function followed(posts: QuotablePost[], search: Search): Promise<QuotablePost[]> {
  const targets = await Promise.all(
    posts.map(async (post) => {
      const pointer = pointerOf(post);
      const target = pointer && (await linkedSection(post.hit, pointer, search));
      return target ? { ...target, section: post.section ?? target.section, merit: post.merit } : post;
    }),
  );
  return [...new Map(targets.map((post) => [post.hit.postId, post])).values()];
}

function resolvingPosts(thread: RankedThread, question: string): QuotablePost[] {
  const posts = quotablePostsOf(thread);
  return posts[0]?.section ? resolvingSections(posts, question) : posts;
}

/** Sections are quoted whole where they fit, and other posts by their best sentences. */
export function quote(
  embedder: Embedder,
  focus: Focus,
  posts: QuotablePost[],
  said?: string,
): Promise<Composition | undefined> {
  return posts[0]?.section
    ? quoteSections(embedder, focus, posts, { said })
    : composeAnswer(embedder, focus, posts, { said });
}

export async function answerFromPage({
  embedder,
  search,
  focus,
  best,
  threads,
}: PageQuestion): Promise<{ lead?: string; quoted?: Composition }> {
  const own = resolvingPosts(best, focus.text);
  const alternatives = alternativesTo(own[0]!, best, threads, focus.text);
  if (alternatives.length === 0) {
    const quoted = await quote(embedder, focus, await followed(own, search));
    return {
      lead: otherEditionsLine(own, best, threads),
      quoted: quoted ?? (await composeAnswer(embedder, focus, own)),
    };
  }
  const posts = [own[0]!, ...alternatives];
  const labels = labelsOf(posts);
  const quotes = await Promise.all(
    posts.map((post, i) =>
      quoteSections(embedder, focus, [post], { share: 1 / posts.length, label: labels[i] }),
    ),
  );
  return {
    lead: "These documents give more than one answer:",
    quoted: joined(quotes.filter((one) => one !== undefined)),
  };
}

/** Where a chat can go on to: the article's own sections, those that the quoted ones link to, and the next articles that fit. */
export async function postsToGoOn(
  { search, focus, best, threads }: PageQuestion,
  answers: string[],
): Promise<QuotablePost[]> {
  const telling = tellingSections(quotablePostsOf(best), focus.text).filter((post) => !pointerOf(post));
  const resolving = await followed(resolvingPosts(best, focus.text), search);
  const own = [...resolving, ...telling.filter(isFix), ...telling];
  const cited = answers.flatMap((answer) => citedPosts(answer, own));
  const next = threads
    .filter(
      (other) =>
        other.match !== best.match &&
        best.score - other.score <= NEXT_ARTICLE_GAP &&
        other.edition?.isWanted !== false,
    )
    .slice(0, NEXT_ARTICLES)
    .flatMap((other) => resolvingPosts(other, focus.text).slice(0, 1));
  const posts = [...own, ...(await linkedSections([...new Set(cited)], search)), ...next];
  return posts.filter(({ hit }, i) => posts.findIndex((post) => post.hit.postId === hit.postId) === i);
}

/** The sentence that meets a follow-up best tells which section it asks about. One that is new to the chat is quoted whole. */
export async function followUpFromPage(
  page: PageQuestion,
  answers: string[],
): Promise<Composition | undefined> {
  const { embedder, focus, best } = page;
  const onward = await postsToGoOn({ ...page, threads: [] }, answers);
  const cited = answers.flatMap((answer) => citedPosts(answer, onward));
  const isOwn = ({ hit }: QuotablePost): boolean => hit.threadId === best.match.stored.thread.id;
  const own = onward.filter(isOwn).sort((a, b) => b.merit - a.merit);
  const linked = onward
    .filter((post) => !isOwn(post))
    .map((post) => ({ ...post, merit: own[0]?.merit ?? 0 }));
  const posts = [...own.slice(0, 2), ...linked.slice(0, 1), ...own.slice(2), ...linked.slice(1)];
  const said = answers.join("\n");
  const brief = await composeAnswer(embedder, focus, posts, { said });
  const post = posts.find(({ hit }) => hit.postId === brief?.citations[0]?.postId);
  return post?.section && !cited.some(({ hit }) => hit === post.hit)
    ? quote(embedder, focus, [post], said)
    : brief;
}
