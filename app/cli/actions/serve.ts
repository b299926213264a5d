import { counted } from "../../../core/counted.ts";
import { QuothError } from "../../../core/errors.ts";
import type { SyncReport } from "../../../ingest/pipeline/sync.ts";
import type { Settings } from "../../quoth.ts";
import { openServer, type Server, type ServerOptions } from "../../server/server.ts";
import { checkPaths, pollingLine } from "../check-paths.ts";
import { terminalReporter } from "../reporter.ts";
import { stopSignal } from "../stop-signal.ts";
import { contentLines, summaryOf, unfinishedLine, warnOfFiles } from "../sync-report.ts";
import { print, toJson } from "../terminal.ts";

export type ServeFlags = Settings & Omit<ServerOptions, "settings" | "paths" | "reporter" | "onSync" | "log">;

function onSync(report: SyncReport): void {
  warnOfFiles(report);
  for (const line of [...contentLines(report), summaryOf(report)]) terminalReporter.warn(line);
}

async function readyLine({ service, url }: Server): Promise<string> {
  const current = await service.current();
  const { documents, threads, answers } = await current.store.totals();
  const contents = `${counted(threads, "thread")} and ${counted(answers, "answer")}`;
  if (current !== service.own)
    return `Ready at ${url} with the samples (${contents}). Give a path to serve your own.`;
  return `Ready at ${url} with ${documents > 0 ? contents : "no documents. Drop files on the page to add them"}.`;
}

export async function serve(paths: string[], flags: ServeFlags): Promise<void> {
  const { token, readToken, ...settings } = flags;
  if (flags.watch && paths.length === 0)
    throw new QuothError(
      "invalid_request",
      "--watch has nothing to follow. Give it a file, folder or address.",
    );
  const { addresses, seconds } = await checkPaths(paths, flags);
  if (flags.watch && addresses.length > 0) terminalReporter.warn(pollingLine(seconds));
  const stopped = stopSignal();
  const server = await openServer({
    ...{ ...flags, settings, paths, onSync, reporter: terminalReporter },
    log: (entry) => terminalReporter.warn(toJson(entry)),
  });
  try {
    print(`Quoth is at ${server.url}`);
    const isReady = await Promise.race([server.service.start().then(() => true), stopped]);
    if (isReady) {
      terminalReporter.warn(await readyLine(server));
      const { documents } = await server.service.own.store.backlog();
      if (documents > 0) terminalReporter.warn(unfinishedLine(documents));
    }
    await stopped;
  } finally {
    await server.close();
  }
  // A download or a language model's connection may still be open.
  process.exit();
}
