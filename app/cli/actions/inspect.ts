import { counted } from "../../../core/counted.ts";
import { QuothError } from "../../../core/errors.ts";
import { sum } from "../../../core/maths.ts";
import { type CleanThread, countedThreads, type Post } from "../../../core/thread.ts";
import { allCorrections } from "../../../ingest/pipeline/corrections.ts";
import { type FileOptions, planReading } from "../../../ingest/pipeline/ingest-file.ts";
import { cleanThread, toThread } from "../../../ingest/clean-thread.ts";
import { fileOnDisk } from "../../../ingest/files/document-file.ts";
import { faultOfFile } from "../../../ingest/files/file-errors.ts";
import { listFiles } from "../../../ingest/files/walk.ts";
import { findDocuments } from "../../../ingest/find-documents.ts";
import type { PlacedFile } from "../../../ingest/readers/related-files.ts";
import type { Settings } from "../../quoth.ts";
import { withStore } from "../opened.ts";
import { terminalReporter } from "../reporter.ts";
import { oneLine, print, printJson } from "../terminal.ts";

const WIDTH = 110;

export interface InspectFlags extends Settings, FileOptions {
  json?: boolean;
}

function postLine(
  { role, text, headings, startLine, endLine, page, doubtful }: Post,
  isSection: boolean,
): string {
  const place = startLine === undefined ? (page ? `page ${page}` : "") : `${startLine}-${endLine}`;
  const lead = `  ${doubtful ? "?" : " "} ${(isSection ? "section" : role).padEnd(8)} ${place && place.padEnd(9)} `;
  const heading = isSection && headings?.length ? `${headings.at(-1)}: ` : "";
  return lead + oneLine(heading + text.slice(0, WIDTH * 4), WIDTH - lead.length);
}

function printThreads(file: string, format: string, threads: CleanThread[], corrected: boolean): void {
  for (const { title, tags, posts, section = false } of threads) {
    print(oneLine(title, WIDTH) + (tags.length > 0 ? `  [${oneLine(tags.join(", "))}]` : ""));
    for (const post of posts.slice(section ? 1 : 0)) print(postLine(post, section));
    print();
  }
  const posts = threads.flatMap((thread) => thread.posts);
  const asked = threads.filter(({ section }) => !section);
  const sections = sum(threads.filter(({ section }) => section).map(countedThreads));
  const counts = [
    ...(asked.length > 0 || sections === 0
      ? [counted(asked.length, "thread"), counted(posts.length - threads.length - sections, "answer")]
      : []),
    ...(sections > 0 ? [counted(sections, "section")] : []),
  ].join(", ");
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
  const stored = await withStore(flags, async (store) => ({
    corrections: await allCorrections(store),
    documents: await store.documents(),
  }));
  const all: CleanThread[][] = [];

  async function show({ file, path, named }: PlacedFile): Promise<void> {
    const { format, options } = await planReading({
      ...flags,
      fields: flags.fields ?? stored?.documents.find((document) => document.path === path)?.fields,
      ...{ file, path, corrections: stored?.corrections ?? [], warn: terminalReporter.warn },
    });
    const threads: CleanThread[] = [];
    for await (const thread of format.read(file, options)) threads.push(cleanThread(thread, ""));
    all.push(threads);
    if (flags.json) return;
    if (!named) print(`${all.length > 1 ? "\n" : ""}== ${oneLine(file.source)}\n`);
    printThreads(name, format.name, threads, options.cuts !== undefined);
  }

  const file = await fileOnDisk(entry.path, entry.source).catch((error: unknown) => {
    throw faultOfFile(error, entry.source);
  });
  for await (const finding of findDocuments([{ ...entry, file }])) {
    if (finding.kind === "absorbed") continue;
    try {
      if (finding.kind === "failure") throw finding.error;
      await show(finding);
    } catch (error) {
      const fault = faultOfFile(error, finding.file.source);
      if (finding.named) throw fault;
      terminalReporter.warn(fault.message);
      if (fault.code !== "unsupported_file") process.exitCode = 1;
    }
  }
  if (flags.json) printJson({ threads: all.flat().map(toThread) });
}
