import type { ComponentChildren, VNode } from "preact";
import { titlePath } from "../../../core/thread.ts";
import type { Hit } from "../../../search/hit.ts";
import { createMatchFinder } from "../../../text/matches.ts";
import { PostDetails } from "../parts/post-details.tsx";
import { besideAddress, route } from "../route.ts";
import { excerpt } from "../wording.ts";

export function bestOfEachThread(hits: Hit[]): Hit[] {
  const seen = new Set<string>();
  return hits.filter(({ threadId }) => !seen.has(threadId) && seen.add(threadId));
}

export function HitList({ hits, query = "" }: { hits: Hit[]; query?: string }): VNode {
  const findMatches = createMatchFinder(query);
  const open = route.value.query.get("post");

  function marked(text: string): ComponentChildren {
    const matches = findMatches(text);
    const pieces = matches.flatMap(({ start, end }, i) => [
      text.slice(matches[i - 1]?.end ?? 0, start),
      <mark>{text.slice(start, end)}</mark>,
    ]);
    return [...pieces, text.slice(matches.at(-1)?.end ?? 0)];
  }

  return (
    <ol class="hits">
      {hits.map((hit) => (
        <li key={hit.postId}>
          <a class="hit" href={besideAddress(hit)} aria-current={hit.postId === open}>
            <span class="hit-title" dir="auto">
              {marked(titlePath(hit))}
            </span>
            <span class="hit-text">{marked(excerpt(hit.text, (text) => findMatches(text)[0]?.start))}</span>
            <PostDetails post={hit} />
          </a>
        </li>
      ))}
    </ol>
  );
}
