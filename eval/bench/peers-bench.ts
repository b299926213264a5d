import { join } from "node:path";
import type { ModelFiles } from "../../models/model-files.ts";
import { measureBareRuntime } from "./bare-runtime.ts";
import { CLI, type Cost, measure, measureShort } from "./processes.ts";
import { costText, oramaStep, servingStep, show, step } from "./steps.ts";
import { measureStock } from "./stock-ingest.ts";
import { readFacts } from "./stored.ts";

export interface PeersBench {
  paths: string[];
  files: ModelFiles;
  scratch: string;
  stock: boolean;
  orama: boolean;
}

/** Quoth beside the stock recipe, bare ONNX Runtime and Orama, on the same documents. */
export async function benchPeers({ paths, files, scratch, ...wanted }: PeersBench): Promise<object> {
  const data = join(scratch, "store");
  const quoth = await measure([[CLI, "ingest", ...paths, "--data", data]]);
  const facts = await readFacts(data);
  const { threads, answers, queries } = facts;
  show("documents", `${threads} threads, ${answers} answers`);
  show("ingest, Quoth", costText(quoth));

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

  const help = await step("quoth --help", () => measureShort([CLI, "--help"]), costText);
  const ask = await step(
    "quoth ask",
    () => measureShort([CLI, "ask", "--data", data, "--", queries[0] ?? ""]),
    costText,
  );
  const serving = await servingStep(facts);
  const orama = wanted.orama ? await oramaStep(facts, scratch, serving) : undefined;
  const ratios = { speedOverStock: stock && speedAgainst(stock), speedOverBare: bare && speedAgainst(bare) };
  return { threads, answers, ingest: { quoth, bare, stock, ...ratios }, help, ask, serving, orama };
}
