import type { VNode } from "preact";
import { progressFigures, stageLabel } from "../../../core/progress.ts";
import { status } from "../api/status.ts";
import { fileName } from "../wording.ts";

export function Meter({
  label,
  share,
  secondsLeft,
}: {
  label: string;
  share?: number;
  secondsLeft?: number;
}): VNode {
  return (
    <div class="meter">
      <span class="meter-label">{label}</span>
      {share !== undefined && <span>{progressFigures({ share, secondsLeft })}</span>}
      {/* A progress bar that has had a value cannot go back to having none. */}
      <progress key={share === undefined} aria-label={label} {...(share !== undefined && { value: share })} />
    </div>
  );
}

/** What the server is busy with, if anything. */
export function Activity(): VNode | null {
  const { activity, ready = true, threads = 0 } = status.value ?? {};
  if (!activity) return ready ? null : <Meter label="Getting ready" />;
  const { task, subject, done, total, stage } = activity;
  if (stage) {
    const outlook =
      stage.name === "posts" ? "Answers get better until this is done." : "Not everything can be found yet.";
    return (
      <div>
        <Meter
          label={`${stageLabel(stage.name)}: ${fileName(subject)}`}
          share={stage.share}
          secondsLeft={stage.secondsLeft}
        />
        {threads > 0 && <p class="meter-note">You can ask now. {outlook}</p>}
      </div>
    );
  }
  const label = task === "download" ? "Downloading the model, this once" : `Reading ${fileName(subject)}`;
  return <Meter label={label} share={total > 0 ? Math.min(done / total, 1) : undefined} />;
}
