import { counted } from "../../core/counted.ts";
import { groupBy } from "../../core/group-by.ts";
import type { SyncReport } from "../../ingest/pipeline/sync.ts";
import { terminalReporter } from "./reporter.ts";
import { oneLine } from "./terminal.ts";

const NAMED_AT_MOST = 50;
const PICTURE = /\.(png|jpe?g|gif|svg|webp|avif|ico|bmp|tiff?|heic)$/i;

/** Names what was passed over and what failed, on standard error. Pictures and drafts are only counted. */
export function warnOfFiles({ passedOver: all, failed }: SyncReport): void {
  const kinds = groupBy(all, ({ source, reason }) =>
    PICTURE.test(source) ? "picture" : reason.startsWith(`${source} is a draft`) ? "draft" : undefined,
  );
  for (const [kind, files] of kinds)
    if (kind)
      terminalReporter.warn(
        oneLine(
          `Passed over ${counted(files.length, kind)}${files.length > 1 ? ", such as" : ":"} ${files[0]?.source}.`,
        ),
      );
  const passedOver = kinds.get(undefined) ?? [];
  for (const { source, reason } of passedOver.slice(0, NAMED_AT_MOST)) {
    terminalReporter.warn(
      oneLine(reason.includes(source) ? `Passed over: ${reason}` : `Passed over ${source}: ${reason}`),
    );
  }
  if (passedOver.length > NAMED_AT_MOST) {
    terminalReporter.warn(
      `Passed over ${passedOver.length - NAMED_AT_MOST} more. quoth ingest --json lists them all.`,
    );
  }
  for (const { message } of failed) terminalReporter.warn(oneLine(message));
}

/** Such as `docs/faq.md: 12 questions, 1 section`, for each document that was read. */
export function contentLines({ read }: SyncReport): string[] {
  const lines = read
    .slice(0, NAMED_AT_MOST)
    .map(
      ({ source, questions, sections }) =>
        `${oneLine(source)}: ${counted(questions, "question")}, ${counted(sections, "section")}`,
    );
  const more = read.length - lines.length;
  return more > 0 ? [...lines, `And ${more} more. quoth status --list shows them all.`] : lines;
}

export function unfinishedLine(documents: number): string {
  return `The ingest of ${counted(documents, "document")} has not finished. If it was stopped, run it again: it goes on where it stopped.`;
}

/** Such as `2 added, 1 removed; 40 passages embedded.` */
export function summaryOf(report: SyncReport): string {
  const { added, changed, unchanged, removed, waiting, failed, embedded } = report;
  const counts = {
    added,
    changed,
    unchanged,
    removed,
    "waiting for other shards": waiting,
    failed: failed.length,
  };
  const parts = Object.entries(counts).flatMap(([what, count]) => (count > 0 ? [`${count} ${what}`] : []));
  return `Documents: ${parts.join(", ") || "none"}; ${counted(embedded, "passage")} embedded.`;
}
