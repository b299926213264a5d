import type { ComponentChildren, VNode } from "preact";
import { titlePath } from "../../../core/thread.ts";
import type { Hit } from "../../../search/hit.ts";
import { PostDetails } from "../parts/post-details.tsx";
import { besideAddress, route } from "../route.ts";
import { excerpt } from "../wording.ts";

const COMMON = /^(?:and|are|but|can|does|for|from|how|not|that|the|this|what|when|why|with|you)$/i;

function wordsOf(query: string): string[] {
  const words = query.match(/[\p{L}\p{N}_]{3,80}/gu) ?? [];
  return words.filter((word) => !COMMON.test(word)).slice(0, 20);
}

function withWordsMarked(text: string, words: string[]): ComponentChildren {
  if (words.length === 0) return text;
  // The words hold only letters, digits and underscores, so they are safe in a pattern.
  const pattern = new RegExp(`((?:^|[^\\p{L}\\p{N}]))((?:${words.join("|")})\\p{Ll}{0,3})`, "giu");
  return text.split(pattern).map((piece, index) => (index % 3 === 2 ? <mark>{piece}</mark> : piece));
}

export function bestOfEachThread(hits: Hit[]): Hit[] {
  const seen = new Set<string>();
  return hits.filter(({ threadId }) => !seen.has(threadId) && seen.add(threadId));
}

export function HitList({ hits, query = "" }: { hits: Hit[]; query?: string }): VNode {
  const words = wordsOf(query);
  const open = route.value.query.get("post");
  return (
    <ol class="hits">
      {hits.map((hit) => (
        <li key={hit.postId}>
          <a class="hit" href={besideAddress(hit)} aria-current={hit.postId === open}>
            <span class="hit-title" dir="auto">
              {withWordsMarked(titlePath(hit), words)}
            </span>
            <span class="hit-text">{withWordsMarked(excerpt(hit.text, words), words)}</span>
            <PostDetails post={hit} />
          </a>
        </li>
      ))}
    </ol>
  );
}
