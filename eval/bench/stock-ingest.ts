import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { copyFile, mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { packagePath } from "../../core/package-path.ts";
import { defaultModelCache } from "../../models/model-files.ts";
import { plainTexts } from "../baselines/chunks.ts";
import { type Cost, measure, startNode } from "./processes.ts";
import { type StoreFacts, withLocalStore } from "./stored.ts";

/** It embeds about 12,000 characters a second on two cores. */
const MOST_CHARACTERS = 3_000_000;
const FOLDER = packagePath(".cache", "stock-recipe");
/** Its runtime is newer than Quoth's. What else it imports is found in the checkout above. */
const PACKAGES = { "@huggingface/transformers": "^3.8.1", "@langchain/community": "^1.1.29" };

async function install(): Promise<void> {
  const installed = join(FOLDER, "installed");
  if (existsSync(installed)) return;
  console.error("Installing the stock recipe's runtime in .cache. This happens once.");
  await mkdir(FOLDER, { recursive: true });
  await writeFile(
    join(FOLDER, "package.json"),
    JSON.stringify({ private: true, type: "module", dependencies: PACKAGES }),
  );
  const flags = [
    "--prefix=.",
    "--legacy-peer-deps",
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
    "--loglevel=error",
  ];
  // Without install scripts, ONNX Runtime downloads no CUDA files. On Windows only a shell can start npm.
  const { status } = spawnSync("npm", ["install", ...flags], {
    cwd: FOLDER,
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
  });
  if (status !== 0)
    throw new Error("its runtime could not be installed. Check the network, or pass --no-stock.");
  await writeFile(installed, "");
}

/** The recipe's own weights are 32-bit. If they cannot be had, it gets Quoth's cached 8-bit ones. */
export async function measureStock(
  { data, model }: StoreFacts,
  scratch: string,
): Promise<Cost & { weights: string }> {
  const texts = await withLocalStore(data, plainTexts);
  if (texts.reduce((sum, { length }) => sum + length, 0) > MOST_CHARACTERS) {
    throw new Error(
      "these documents would take it too long. Give it under 3 MB of text, or pass --no-stock.",
    );
  }
  await install();
  const script = join(FOLDER, "stock-recipe.js");
  const input = join(scratch, "texts.json");
  const trial = join(scratch, "trial.json");
  await copyFile(packagePath("eval", "bench", "peers", "stock-recipe.js"), script);
  await writeFile(input, JSON.stringify(texts));
  await writeFile(trial, JSON.stringify(["warm up"]));

  const output = join(scratch, "stock-index");
  const own = [model, "fp32", join(FOLDER, "models")];
  const download = startNode([script, trial, output, ...own, "download"]).output();
  const hasOwn = (await download.catch(() => undefined)) !== undefined;
  const weights = hasOwn ? own : [model, "q8", defaultModelCache()];
  return { ...(await measure([[script, input, output, ...weights]])), weights: hasOwn ? "32-bit" : "8-bit" };
}
