import type { VNode } from "preact";
import type { Hit } from "../../../search/hit.ts";
import { count, fileName, place, webAddress } from "../wording.ts";
import { Icon } from "./icon.tsx";

type Details = Partial<Hit>;

/** Whose a post is and where it stands. Without `source` the file is left out, and with `linked` its link is live. */
export function PostDetails({ post, linked = false }: { post: Details; linked?: boolean }): VNode {
  const { accepted, votes, author, license, source } = post;
  const url = webAddress(post.url);
  return (
    <span class="details">
      {accepted && (
        <span class="accepted">
          <Icon name="check" />
          Accepted
        </span>
      )}
      {votes !== undefined && <span>{count(votes, "vote")}</span>}
      {author && <span>by {author}</span>}
      {license && <span>{license}</span>}
      {source && !url && (
        <span class="file-name" title={source}>
          {fileName(source)}
        </span>
      )}
      {place(post) && <span>{place(post)}</span>}
      {url && !linked && <span>{url.hostname}</span>}
      {url && linked && (
        <a href={url.href} target="_blank" rel="noopener noreferrer">
          {url.hostname}
          <Icon name="outside" />
        </a>
      )}
    </span>
  );
}
