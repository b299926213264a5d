import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { digest } from "../../core/digest.ts";
import { codeOf } from "../../core/errors.ts";
import type { Thread } from "../../core/thread.ts";
import { planReading } from "../../ingest/pipeline/ingest-file.ts";
import { storeExists } from "../../index/store/sqlite/database.ts";
import { fileOnDisk } from "../../ingest/files/document-file.ts";
import { listFiles } from "../../ingest/files/walk.ts";
import { writeThreadsFile } from "../sets/threads-file.ts";
import type { Latency } from "./latency.ts";
import { CLI, type Cost, measure } from "./processes.ts";
import { measureRecall, type Recall } from "./recall.ts";
import type { Serving } from "./serving.ts";
import { costText, oramaStep, servingStep, show, step } from "./steps.ts";
import { readFacts } from "./stored.ts";

/** The figures at one size. */
export interface ScalePoint {
  threads: number;
  answers: number;
  ingest?: Cost;
  serving?: Serving;
  recall?: Recall;
  orama?: Latency;
}

export interface ScaleBench {
  paths: string[];
  fractions: number[];
  /** Where the stores are made. One that is already there is not made again. */
  folder: string;
  /** A store to measure as it is, after the fractions. */
  data?: string;
  scratch: string;
  orama: boolean;
  /** Called whenever a figure has been added. */
  save(points: ScalePoint[]): Promise<void>;
}

/** This share of the threads, taken evenly from all the files. */
export async function* sampleThreads(paths: string[], fraction: number): AsyncGenerator<Thread> {
  let seen = 0;
  for (const root of paths) {
    for (const { path, source, named } of (await listFiles(root, { exclude: [] })).files) {
      try {
        const file = await fileOnDisk(path, source);
        const { format, options } = await planReading({ file, corrections: [], warn() {} });
        for await (const thread of format.read(file, options)) {
          if (Math.ceil(seen * fraction) < Math.ceil(++seen * fraction)) yield thread;
        }
      } catch (error) {
        if (named || codeOf(error) !== "unsupported_file") throw error;
      }
    }
  }
}

async function ingestFraction(
  paths: string[],
  fraction: number,
  folder: string,
): Promise<{ cost?: Cost; note: string }> {
  const data = join(folder, "store");
  const record = join(folder, "ingest.json");
  const sample = join(folder, "threads.jsonl");
  const isBegun = storeExists(data);
  if (isBegun && existsSync(record)) {
    const cost = JSON.parse(await readFile(record, "utf8")) as Cost;
    return { cost, note: ", measured when the kept store was made" };
  }
  if (fraction < 1) await writeThreadsFile(sample, sampleThreads(paths, fraction));
  const ingest = [CLI, "ingest", ...(fraction < 1 ? [sample] : paths), "--data", data];
  const cost = await measure([ingest], { stdio: ["ignore", "ignore", "inherit"] });
  if (isBegun) return { note: "not timed, since it went on from an interrupted ingest" };
  await writeFile(record, JSON.stringify(cost));
  return { cost, note: "" };
}

/** How time and memory grow with the documents. */
export async function benchScale(bench: ScaleBench): Promise<void> {
  const { paths, scratch } = bench;
  const points: ScalePoint[] = [];

  async function measureStore(data: string, ingest?: Cost): Promise<void> {
    const facts = await readFacts(data);
    const point: ScalePoint = { threads: facts.threads, answers: facts.answers, ingest };
    show("documents", `${point.threads} threads, ${point.answers} answers`);
    points.push(point);
    point.serving = await servingStep(facts);
    await bench.save(points);
    point.recall = await step(
      "HNSW recall@10",
      () => measureRecall(facts, scratch),
      ({ whole, filtered, edited }) => `${whole}; with a tag filter ${filtered}; after edits ${edited}`,
    );
    await bench.save(points);
    if (bench.orama) point.orama = await oramaStep(facts, scratch, point.serving);
    await bench.save(points);
  }

  for (const fraction of paths.length > 0 ? bench.fractions : []) {
    console.log(`\n${fraction} of the threads`);
    const folder = join(bench.folder, `${fraction}-${digest(8, paths)}`);
    const ingested = await step(
      "ingest",
      () => ingestFraction(paths, fraction, folder),
      ({ cost, note }) => (cost ? costText(cost) : "") + note,
    );
    if (ingested) await measureStore(join(folder, "store"), ingested.cost);
  }
  if (bench.data === undefined) return;
  console.log("\nThe store of --data");
  await measureStore(bench.data);
}
