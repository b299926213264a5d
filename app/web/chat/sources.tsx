import type { VNode } from "preact";
import type { Answer } from "../../../answer/answer.ts";
import { titlePath } from "../../../core/thread.ts";
import type { Hit } from "../../../search/hit.ts";
import { Icon } from "../parts/icon.tsx";
import { PostDetails } from "../parts/post-details.tsx";
import { besideAddress, route } from "../route.ts";
import { HitList } from "../search/hit-list.tsx";

function Related({ hits }: { hits: Hit[] }): VNode {
  return (
    <details class="related">
      <summary>Related threads ({hits.length})</summary>
      <ul>
        {hits.map((hit) => (
          <li key={hit.postId}>
            <a href={besideAddress(hit)}>
              <Icon name="forward" />
              {titlePath(hit)}
            </a>
          </li>
        ))}
      </ul>
    </details>
  );
}

export function Sources({ answer, turnId }: { answer: Answer; turnId: string }): VNode | null {
  const { citations, related } = answer;
  const { query } = route.value;
  if (citations.length === 0) {
    if (related.length === 0) return null;
    return (
      <div class="sources">
        <h3 class="label">Nearest threads</h3>
        <HitList hits={related} />
      </div>
    );
  }
  return (
    <div class="sources">
      <h3 class="unseen">Sources</h3>
      <ol class="source-list">
        {citations.map((citation) => (
          <li key={citation.n}>
            <a
              class="source"
              href={besideAddress(citation, turnId)}
              aria-current={query.get("post") === citation.postId && query.get("turn") === turnId}
            >
              <span class="marker">{citation.n}</span>
              <span class="source-title" dir="auto">
                {titlePath(citation)}
              </span>
              <PostDetails post={citation} />
            </a>
          </li>
        ))}
      </ol>
      {related.length > 0 && <Related hits={related} />}
    </div>
  );
}
