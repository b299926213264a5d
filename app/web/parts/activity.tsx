import type { VNode } from "preact";
import { status } from "../api/status.ts";
import { fileName } from "../wording.ts";

export function Meter({ label, share }: { label: string; share?: number }): VNode {
  return (
    <div class="meter">
      <span class="meter-label">{label}</span>
      {share !== undefined && <span>{Math.floor(share * 100)}%</span>}
      {/* A progress bar that has had a value cannot go back to having none. */}
      <progress key={share === undefined} aria-label={label} {...(share !== undefined && { value: share })} />
    </div>
  );
}

/** What the server is busy with, if anything. */
export function Activity(): VNode | null {
  const { activity, ready = true } = status.value ?? {};
  if (!activity) return ready ? null : <Meter label="Getting ready" />;
  const { task, subject, done, total } = activity;
  const label = task === "download" ? "Downloading the model, this once" : `Reading ${fileName(subject)}`;
  return <Meter label={label} share={total > 0 ? Math.min(done / total, 1) : undefined} />;
}
