import type { Reporter, Stage } from "../../core/progress.ts";

/** About where each stage begins and ends in a whole ingest. */
const SPANS: Record<Stage, [number, number]> = {
  text: [0, 0.03],
  titles: [0.03, 0.08],
  posts: [0.08, 0.999],
};
/** A rate that was measured over less than this says little. */
const LEAST_TIMED_MS = 1000;

export interface StageProgress {
  /** Takes progress through one stage, in any unit, and passes it on as progress through the whole ingest. */
  during(stage: Stage): Reporter;
  end(): void;
}

export function createStageProgress(reporter: Reporter, now: () => number = Date.now): StageProgress {
  let whole: { task: "ingest"; done: number; total: number; subject: string } | undefined;
  return {
    during(name) {
      const [from, to] = SPANS[name];
      /** The clock starts with the first result, after the model is loaded. */
      let first: { time: number; share: number } | undefined;
      return {
        warn: reporter.warn,
        progress({ done, total, subject }) {
          const share = total > 0 ? Math.min(1, done / total) : 0;
          if (share > 0) first ??= { time: now(), share };
          const [elapsed, gained] = first ? [now() - first.time, share - first.share] : [0, 0];
          const secondsLeft =
            elapsed >= LEAST_TIMED_MS && gained > 0
              ? Math.ceil(((1 - share) * elapsed) / gained / 1000)
              : undefined;
          const size = whole?.total ?? Math.max(total, 1);
          const reached = Math.max(whole?.done ?? 0, Math.floor(size * (from + share * (to - from))));
          whole = { task: "ingest", done: reached, total: size, subject };
          reporter.progress({ ...whole, stage: { name, share, secondsLeft } });
        },
      };
    },
    end() {
      if (whole) reporter.progress({ ...whole, done: whole.total });
    },
  };
}
