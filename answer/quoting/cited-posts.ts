import { highest } from "../../core/maths.ts";
import { memoised } from "../../core/memoised.ts";
import { termString } from "../../text/terms.ts";
import { replaceMarkers } from "./marker-text.ts";
import type { QuotablePost } from "./quotable-posts.ts";

/** A quote has all of its words and pairs of words from its post. A model's sentence has at least about this share. */
const LEAST_SHARE = 0.45;
/** Bounds the work. No chat gets further down a thread. */
export const MOST_COMPARED = { posts: 40, characters: 40_000 };

function phrasesOf(text: string): string[] {
  const words = termString(text).split(" ");
  return [...words, ...words.slice(1).map((word, i) => `${words[i]} ${word}`)];
}

/** Every answer of a chat is compared with the same posts. */
const phrasesHeldBy = memoised(
  (post: QuotablePost) => new Set(phrasesOf(post.quotable.slice(0, MOST_COMPARED.characters))),
);

/** Which of these posts an earlier answer cited. A chat's history has only the text, so each marker's words tell. */
export function citedPosts(answer: string, posts: QuotablePost[]): QuotablePost[] {
  const held = posts.slice(0, MOST_COMPARED.posts).map(phrasesHeldBy);
  const marked = replaceMarkers(answer, () => "\0")
    .split("\0")
    .slice(0, -1);
  const cited = marked.flatMap((text) => {
    // What stands further up may be Quoth's own words, or the end of another post's quote.
    const phrases = phrasesOf(text.trim().split("\n\n").at(-1) ?? "");
    const shares = held.map((own) => phrases.filter((phrase) => own.has(phrase)).length / phrases.length);
    const best = highest(shares) ?? 0;
    return best >= LEAST_SHARE ? (posts[shares.indexOf(best)] as QuotablePost) : [];
  });
  return [...new Set(cited)];
}
