import { QuothError } from "../../../core/errors.ts";
import type { CleanThread, Post } from "../../../core/thread.ts";
import { allCorrections } from "../../../index/documents/corrections.ts";
import { type FileOptions, planReading } from "../../../index/documents/ingest-file.ts";
import { faultOfFile } from "../../../index/documents/sync.ts";
import { cleanThread, toThread } from "../../../ingest/clean-thread.ts";
import { fileOnDisk } from "../../../ingest/files/document-file.ts";
import { listFiles } from "../../../ingest/files/walk.ts";
import type { Settings } from "../../quoth.ts";
import { withStore } from "../opened.ts";
import { terminalReporter } from "../reporter.ts";
import { counted, oneLine, print, printJson } from "../terminal.ts";

const WIDTH = 110;

export interface InspectFlags extends Settings, FileOptions {
  json?: boolean;
}

function postLine({ role, text, startLine, endLine, page, doubtful }: Post, isSection: boolean): string {
  const place = startLine === undefined ? (page ? `page ${page}` : "") : `${startLine}-${endLine}`;
  const lead = `  ${doubtful ? "?" : " "} ${(isSection ? "section" : role).padEnd(8)} ${place && place.padEnd(9)} `;
  return lead + oneLine(text.slice(0, WIDTH * 4), WIDTH - lead.length);
}

function printThreads(file: string, format: string, threads: CleanThread[], corrected: boolean): void {
  for (const { title, tags, posts, section = false } of threads) {
    print(oneLine(title, WIDTH) + (tags.length > 0 ? `  [${oneLine(tags.join(", "))}]` : ""));
    for (const post of posts.slice(section ? 1 : 0)) print(postLine(post, section));
    print();
  }
  const posts = threads.flatMap((thread) => thread.posts);
  const counts =
    threads.length > 0 && threads.every(({ section }) => section)
      ? counted(threads.length, "section")
      : `${counted(threads.length, "thread")}, ${counted(posts.length - threads.length, "answer")}`;
  print(`Read as ${format}${corrected ? ", with your corrections" : ""}: ${counts}.`);
  const doubts = posts.filter(({ doubtful }) => doubtful).length;
  if (doubts > 0)
    print(
      `? marks ${counted(doubts, "doubtful cut")}. Once ${oneLine(file)} is ingested, quoth correct overrules them.`,
    );
}

export async function inspect(name: string, flags: InspectFlags): Promise<void> {
  const [entry] = (await listFiles(name, { exclude: [] })).files;
  if (!entry?.named)
    throw new QuothError("invalid_request", `${name} is not a file. Name one file to inspect.`);
  const { path, source } = entry;
  const corrections = (await withStore(flags, allCorrections)) ?? [];
  try {
    const file = await fileOnDisk(path, source);
    const { format, options } = await planReading({
      ...flags,
      file,
      path,
      corrections,
      warn: terminalReporter.warn,
    });
    const threads: CleanThread[] = [];
    for await (const thread of format.read(file, options)) threads.push(cleanThread(thread, ""));
    if (flags.json) printJson({ threads: threads.map(toThread) });
    else printThreads(name, format.name, threads, options.cuts !== undefined);
  } catch (error) {
    throw faultOfFile(error, source);
  }
}
