import type { VNode } from "preact";
import type { ThreadView } from "../../../search/thread-view.ts";
import { request } from "../api/client.ts";
import { useLoaded } from "../api/use-loaded.ts";
import { Problem } from "../parts/messages.tsx";
import { useTitle } from "../parts/use-title.ts";
import { Thread } from "./thread.tsx";

export function useThread(id: string): { data?: ThreadView; error?: string } {
  return useLoaded((signal) => request<ThreadView>(`threads/${encodeURIComponent(id)}`, { signal }), [id]);
}

/** Where a shared address leads. */
export function ThreadPage({ id, postId }: { id: string; postId?: string }): VNode {
  const { data, error } = useThread(id);
  useTitle(data?.title);
  return (
    <div class="column page">
      {error && <Problem>{error}</Problem>}
      {data && <Thread thread={data} postId={postId} Heading="h1" />}
    </div>
  );
}
