import { progressFigures, type Reporter, stageLabel } from "../../core/progress.ts";
import { oneLine, printable, warningLead } from "./terminal.ts";

const REDRAW_MS = 100;
const LOG_LINE_MS = 5000;
const BAR_WIDTH = 10;
const VERBS = { download: "Downloading", ingest: "Ingesting" };

type Output = Pick<NodeJS.WriteStream, "write"> & Partial<Pick<NodeJS.WriteStream, "isTTY" | "columns">>;

function secondsLeft(elapsedMs: number, share: number): number | undefined {
  return elapsedMs < 1000 || share <= 0 ? undefined : Math.ceil((elapsedMs * (1 - share)) / share / 1000);
}

/** A bar that redraws itself on a terminal, and a plain line now and then in a log. */
export function createReporter(output: Output, now: () => number = Date.now): Reporter {
  let current: { label: string; started: number; shown: number } | undefined;
  let isDrawn = false;

  function erase(): void {
    if (isDrawn) output.write("\r\x1b[2K");
    isDrawn = false;
  }

  return {
    progress({ task, done, total, subject, stage }) {
      if (total > 0 && done >= total) {
        current = undefined;
        return erase();
      }
      const label = stage ? stageLabel(stage.name) : VERBS[task];
      if (current?.label !== label) current = { label, started: now(), shown: -Infinity };
      if (now() - current.shown < (output.isTTY ? REDRAW_MS : LOG_LINE_MS)) return;
      current.shown = now();
      const share = stage?.share ?? (total > 0 ? done / total : 0);
      const pace = stage ?? { share, secondsLeft: secondsLeft(now() - current.started, share) };
      const figures = progressFigures(pace) + (stage?.name === "posts" ? ", you can ask now" : "");
      if (!output.isTTY) return void output.write(`${label} ${oneLine(subject)}: ${figures}\n`);
      const bar = "█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
      erase();
      output.write(oneLine(`${label} ${bar} ${figures} · ${subject}`, (output.columns || 80) - 1));
      isDrawn = true;
    },
    warn(message) {
      erase();
      output.write(`${warningLead()}${printable(message)}\n`);
    },
  };
}

export const terminalReporter = createReporter(process.stderr);
