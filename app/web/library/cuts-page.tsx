import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { CutEdit } from "../../../ingest/flattened/cuts.ts";
import { messageOf, request } from "../api/client.ts";
import type { Cuts } from "../api/shapes.ts";
import { documentsChanged, status } from "../api/status.ts";
import { useLoaded } from "../api/use-loaded.ts";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icon.tsx";
import { Problem, toast } from "../parts/messages.tsx";
import { useTitle } from "../parts/use-title.ts";
import { count, fileName } from "../wording.ts";
import { CutPostView } from "./cut-post.tsx";

export function CutsPage({ id }: { id: string }): VNode {
  const path = `documents/${encodeURIComponent(id)}/cuts`;
  const { data, error } = useLoaded((signal) => request<Cuts>(path, { signal }), [id]);
  const [cuts, setCuts] = useState<Cuts>();
  const [saving, setSaving] = useState(false);
  /** The line that was last edited or gone to. */
  const visited = useRef(0);
  const canChange = status.value?.canWrite && !status.value.samples;
  useEffect(() => setCuts(data), [data]);
  useTitle(cuts && `Cuts of ${fileName(cuts.source)}`);

  // An edit removes the button that made it, so focus goes to the post that now holds its line.
  useEffect(() => {
    if (saving || document.activeElement !== document.body) return;
    const post = cuts?.posts.findLast(({ startLine }) => startLine <= visited.current);
    document.getElementById(`line-${post?.startLine}`)?.focus({ preventScroll: true });
  }, [saving]);

  async function change(edit?: CutEdit): Promise<void> {
    if (saving) return;
    setSaving(true);
    visited.current = edit?.line ?? 0;
    try {
      setCuts(await request<Cuts>(path, edit ? { body: edit } : { method: "DELETE" }));
      toast(edit ? "Saved. The next answer uses this cut." : "Back to Quoth's own cuts");
      void documentsChanged();
    } catch (failure) {
      toast(messageOf(failure));
    }
    setSaving(false);
  }

  const { posts = [], lines = [] } = cuts ?? {};
  const doubtful = posts.filter((post) => post.doubtful);
  const questions = posts.filter(({ role }) => role === "question").length;

  function goToNextDoubt(): void {
    const next = doubtful.find(({ startLine }) => startLine > visited.current) ?? doubtful[0];
    visited.current = next?.startLine ?? 0;
    const element = document.getElementById(`line-${visited.current}`);
    element?.focus({ preventScroll: true });
    element?.scrollIntoView({ block: "start" });
  }

  return (
    <div class="column wide page">
      <a class="back" href="#/library">
        <Icon name="back" />
        Library
      </a>
      {error && <Problem>{error}</Problem>}
      {cuts && (
        <>
          <h1 class="file-title">{fileName(cuts.source)}</h1>
          <p class="lead">
            This page does not say where its posts begin, so Quoth worked that out.{" "}
            {canChange && "Split a post at a line, join it to the one above, or change its role."}
            {status.value?.samples && "The samples cannot be changed."}
          </p>
          <div class="list-head cuts-bar">
            <p>
              {count(questions, "question")}, {count(posts.length - questions, "answer")}
            </p>
            {canChange && cuts.corrected && (
              <Button icon="retry" onClick={() => change()}>
                Reset my corrections
              </Button>
            )}
            {doubtful.length > 0 && (
              <Button look="outline" onClick={goToNextDoubt}>
                Next of {doubtful.length} doubtful
              </Button>
            )}
          </div>
          <ol class="cuts" aria-busy={saving}>
            {posts.map((post, index) => (
              <CutPostView
                key={post.startLine}
                {...{ post, lines }}
                isFirst={index === 0}
                edit={canChange ? change : undefined}
              />
            ))}
          </ol>
        </>
      )}
    </div>
  );
}
