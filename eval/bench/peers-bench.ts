import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { ModelFiles } from "../../models/model-files.ts";
import type { Question } from "../sets/questions.ts";
import { measureBareRuntime } from "./bare-runtime.ts";
import { plotQuality } from "./plot.ts";
import { CLI, type Cost, measureShort } from "./processes.ts";
import { measureIngest, type Moment, scoreStock, scoreStore } from "./stages-bench.ts";
import { costText, oramaStep, servingStep, show, step } from "./steps.ts";
import { measureStock } from "./stock-ingest.ts";
import { readFacts } from "./stored.ts";

export interface PeersBench {
  paths: string[];
  files: ModelFiles;
  scratch: string;
  stock: boolean;
  orama: boolean;
  /** If given, the ranking is scored at each stage of the ingest, and may be plotted. */
  questions?: Question[];
  plot?: string;
}

async function scoredMoments(moments: Moment[], whole: number, questions?: Question[]): Promise<Moment[]> {
  const scored: Moment[] = [];
  for (const { name, seconds, data } of moments) {
    const ndcgAt10 = questions && data ? await scoreStore(data, questions) : undefined;
    const quality = ndcgAt10 === undefined ? "" : `, nDCG@10 ${ndcgAt10.toFixed(3)}`;
    show(`  ${name}`, `${costText({ seconds })}, ${Math.round((100 * seconds) / whole)}% of it${quality}`);
    scored.push({ name, seconds, ndcgAt10 });
  }
  return scored;
}

/** Quoth beside the stock recipe, bare ONNX Runtime and Orama, on the same documents. */
export async function benchPeers({
  paths,
  files,
  scratch,
  questions,
  plot,
  ...wanted
}: PeersBench): Promise<object> {
  const data = join(scratch, "store");
  const { moments, ...quoth } = await measureIngest(paths, data, questions && scratch);
  const facts = await readFacts(data);
  const { threads, answers, queries } = facts;
  show("documents", `${threads} threads, ${answers} answers`);
  show("ingest, Quoth", costText(quoth));
  const stages = await scoredMoments(moments, quoth.seconds, questions);

  const speedAgainst = ({ seconds }: Cost): number => Math.round((seconds / quoth.seconds) * 100) / 100;
  const bare = await step(
    "ingest, ONNX Runtime",
    () => measureBareRuntime(facts, files, scratch),
    (one) =>
      `${costText(one)}, for ${one.tokens} tokens: Quoth has ${Math.round(speedAgainst(one) * 100)}% of its speed`,
  );
  const memoryAgainst = ({ peakMb }: Cost): string =>
    peakMb && quoth.peakMb ? `, in ${Math.round((quoth.peakMb / peakMb) * 100)}% of the memory` : "";
  const stock = wanted.stock
    ? await step(
        "ingest, stock recipe",
        () => measureStock(facts, scratch),
        (one) =>
          `${costText(one)}, ${one.weights}: Quoth is ${speedAgainst(one)} times as fast${memoryAgainst(one)}`,
      )
    : undefined;

  const stockQuality =
    stock &&
    questions &&
    (await step("nDCG@10, stock recipe", () => scoreStock(data, questions, join(scratch, "chunks")), String));
  if (plot)
    await writeFile(
      plot,
      plotQuality(stages, stock && { name: "finished", seconds: stock.seconds, ndcgAt10: stockQuality }),
    );

  const help = await step("quoth --help", () => measureShort([CLI, "--help"]), costText);
  const ask = await step(
    "quoth ask",
    () => measureShort([CLI, "ask", "--data", data, "--", queries[0] ?? ""]),
    costText,
  );
  const serving = await servingStep(facts);
  const orama = wanted.orama ? await oramaStep(facts, scratch, serving) : undefined;
  const ratios = { speedOverStock: stock && speedAgainst(stock), speedOverBare: bare && speedAgainst(bare) };
  return {
    threads,
    answers,
    ingest: { quoth, stages, bare, stock, stockQuality, ...ratios },
    help,
    ask,
    serving,
    orama,
  };
}
