import type { Progress, Reporter } from "../../core/progress.ts";
import { oneLine, printable } from "./terminal.ts";

const REDRAW_MS = 100;
const LOG_LINE_MS = 5000;
const BAR_WIDTH = 20;
const VERBS = { download: "Downloading", ingest: "Ingesting" };

type Output = Pick<NodeJS.WriteStream, "write"> & Partial<Pick<NodeJS.WriteStream, "isTTY" | "columns">>;

function timeLeft(elapsedMs: number, share: number): string {
  if (elapsedMs < 1000 || share <= 0) return "";
  const seconds = Math.ceil((elapsedMs * (1 - share)) / share / 1000);
  return seconds < 100 ? `, ${seconds} s left` : `, ${Math.round(seconds / 60)} min left`;
}

/** A bar that redraws itself on a terminal, and a plain line now and then in a log. */
export function createReporter(output: Output, now: () => number = Date.now): Reporter {
  let current: { task: Progress["task"]; started: number; shown: number } | undefined;
  let isDrawn = false;

  function erase(): void {
    if (isDrawn) output.write("\r\x1b[2K");
    isDrawn = false;
  }

  return {
    progress({ task, done, total, subject }) {
      if (total > 0 && done >= total) {
        current = undefined;
        return erase();
      }
      if (current?.task !== task) current = { task, started: now(), shown: -Infinity };
      if (now() - current.shown < (output.isTTY ? REDRAW_MS : LOG_LINE_MS)) return;
      current.shown = now();
      const share = total > 0 ? done / total : 0;
      const figures = `${Math.floor(share * 100)}%${timeLeft(now() - current.started, share)}`;
      if (!output.isTTY) return void output.write(`${VERBS[task]} ${oneLine(subject)}: ${figures}\n`);
      const bar = "█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
      erase();
      output.write(oneLine(`${VERBS[task]} ${bar} ${figures} · ${subject}`, (output.columns || 80) - 1));
      isDrawn = true;
    },
    warn(message) {
      erase();
      output.write(`${printable(message)}\n`);
    },
  };
}

export const terminalReporter = createReporter(process.stderr);
