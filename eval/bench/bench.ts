import { writeFile } from "node:fs/promises";
import { availableParallelism, cpus, totalmem } from "node:os";
import { resolve } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { messageOf } from "../../core/errors.ts";
import { packagePath } from "../../core/package-path.ts";
import { silentReporter } from "../../core/progress.ts";
import { listFiles } from "../../ingest/files/walk.ts";
import { defaultModelCache, ensureModelFiles } from "../../models/model-files.ts";
import { defaultModel, recordedName } from "../../models/model-names.ts";
import { readQuestions } from "../sets/questions.ts";
import { benchAnswering } from "./answering-bench.ts";
import { benchPeers } from "./peers-bench.ts";
import { plotScale } from "./plot.ts";
import { benchScale, type ScalePoint } from "./scale-bench.ts";
import { scratchFolder } from "./scratch-folder.ts";

interface BenchFlags {
  scale?: boolean;
  fractions: number[];
  keep?: string;
  data?: string;
  questions?: string;
  stock: boolean;
  orama: boolean;
  out?: string;
  plot?: string;
  quality?: string;
}

/** npm runs a script in the package's folder, and a path is meant from where it was typed. */
function typedPath(path: string): string {
  return resolve(process.env.INIT_CWD ?? "", path);
}

function fractionList(text: string): number[] {
  const fractions = text.split(",").map(Number);
  if (fractions.every((fraction) => fraction > 0 && fraction <= 1)) return fractions;
  throw new InvalidArgumentError("Give numbers above 0 and up to 1, parted by commas.");
}

async function bench(given: string[], flags: BenchFlags): Promise<void> {
  const paths = given.length > 0 || flags.data ? given.map(typedPath) : [packagePath("samples", "documents")];
  for (const path of paths) await listFiles(path, { exclude: [] });
  const questions = flags.quality === undefined ? undefined : await readQuestions(flags.quality);
  const isScale = flags.scale || flags.data;
  if (flags.plot && !isScale && !questions) throw new Error("--plot needs --scale or --quality.");
  const scratch = scratchFolder("bench");

  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${memory}, ${process.platform}, Node ${process.versions.node}`;
  console.log(machine);
  // A download is no part of any time.
  const files = await ensureModelFiles(recordedName(defaultModel()), defaultModelCache(), silentReporter);
  const saveJson = async (results: object): Promise<void> => {
    if (flags.out) await writeFile(flags.out, `${JSON.stringify({ machine, ...results }, null, 2)}\n`);
  };
  // A file that cannot be written shows now, and not after the longest step.
  await saveJson({});
  if (flags.plot) await writeFile(flags.plot, plotScale([]));
  if (flags.questions)
    return saveJson(await benchAnswering(flags.data ?? typedPath(".quoth"), flags.questions));
  if (!isScale) return saveJson(await benchPeers({ ...flags, questions, paths, files, scratch }));

  const save = async (points: ScalePoint[]): Promise<void> => {
    await saveJson({ points });
    if (flags.plot) await writeFile(flags.plot, plotScale(points));
  };
  await benchScale({ ...flags, paths, folder: flags.keep ?? scratch, scratch, save });
}

await new Command("npm run bench --")
  .description("Time Quoth beside the stock LangChain recipe, bare ONNX Runtime and Orama.")
  .argument("[paths...]", "any documents (default: the samples)")
  .option("--scale", "measure how time and memory grow with the documents")
  .option(
    "--fractions <list>",
    "with --scale: the shares of the threads to measure",
    fractionList,
    [0.01, 0.1, 1],
  )
  .option("--keep <folder>", "with --scale: keep the stores here, and use those that are here", typedPath)
  .option(
    "--quality <file>",
    "score the ranking on these eval questions at each stage of the ingest",
    typedPath,
  )
  .option("--plot <file>", "with --scale or --quality: write an SVG plot", typedPath)
  .option("--data <folder>", "measure the serving side of this store, as one more size", typedPath)
  .option(
    "--questions <file>",
    "time only the verdict and the planner, on these questions and the store of --data",
    typedPath,
  )
  .option("--no-stock", "leave out the stock recipe, whose runtime is installed on first use")
  .option("--no-orama", "leave out Orama")
  .option("--out <file>", "write the results as JSON", typedPath)
  .action(bench)
  .parseAsync()
  .catch((error: unknown) => {
    console.error(`The benchmark failed: ${messageOf(error)}`);
    process.exitCode = 1;
  });
