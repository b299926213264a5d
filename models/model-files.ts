import { existsSync, readFileSync } from "node:fs";
import { readdir, readFile, rm, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, isAbsolute, join, resolve } from "node:path";
import { crc32 } from "node:zlib";
import { codeOf, messageOf, QuothError } from "../core/errors.ts";
import type { Reporter } from "../core/progress.ts";
import { PARTIAL, partialPath, writeWhole } from "../core/write-whole.ts";
import { type Pin, PINS } from "./hub/built-in.ts";
import { download, type Patience } from "./hub/download.ts";
import { filledGraph } from "./hub/fill-graph.ts";
import { bareModel, commitOf, FAST_MODEL, isAsTrained } from "./model-names.ts";
import { type Recipe, RECIPE_FILES, recipeOf } from "./recipe.ts";
import { weightsPath } from "./weights.ts";

export const [QUANTIZED, QUINT8, FULL] = [
  "onnx/model_quantized.onnx",
  "onnx/model_quint8_avx2.onnx",
  "onnx/model.onnx",
];
const SETTINGS = ["config.json", "tokenizer.json", "tokenizer_config.json"];
const SAFETENSORS = "model.safetensors";
/** Written last, so it marks a copy as whole. */
const CHECKSUMS = "checksums.json";
const COMMIT = "commit.txt";
/** A partial file that nothing has written to for this long was left by a killed process. */
const ABANDONED_MS = 600_000;

export interface ModelFiles {
  folder: string;
  weights: string;
  recipe: Recipe;
  /** Of a model that Quoth does not pin: the commit that it was fetched at, if the hub said. */
  commit?: string;
}

/** What a model is wanted for decides which of its files will do, and how long to wait for them. */
interface Need extends Patience {
  /** The first that exists is taken. */
  weights: string[];
  /** What to tell the user if the model lacks a file. */
  wayOut: string;
}

function forEmbedding(model: string): Need {
  return {
    // The smallest first. A store of version 0.1 keeps the file that its vectors were made with.
    weights: isAsTrained(model) ? [QUANTIZED, QUINT8, FULL] : [QUANTIZED, FULL, QUINT8],
    wayOut: `Give --model a transformers.js embedding model, such as ${FAST_MODEL}.`,
    patienceMs: 60_000,
  };
}

export function defaultModelCache(): string {
  const { QUOTH_MODELS, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return QUOTH_MODELS || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "quoth", "models");
}

/** A hub name as it is, a folder as its absolute path. */
export function modelIdentity(model: string, example = FAST_MODEL): string {
  if (existsSync(join(model, "config.json"))) return resolve(model);
  if (/^\w[\w.-]*\/\w[\w.-]*$/.test(model) || isAbsolute(model)) return model;
  throw new QuothError(
    "invalid_request",
    `The model "${model}" is neither a folder with a config.json nor a name such as ${example}.`,
  );
}

/** The name to show, which is never an absolute path. */
export function modelLabel(model: string): string {
  return isAbsolute(model) ? basename(bareModel(model)) : bareModel(model);
}

function commitIn(folder: string): string | undefined {
  return existsSync(join(folder, COMMIT)) ? readFileSync(join(folder, COMMIT), "utf8") : undefined;
}

function filesIn(folder: string, model: string, need: Need): ModelFiles {
  const weights = need.weights.find((name) => existsSync(join(folder, name)));
  const missing = weights ? SETTINGS.find((name) => !existsSync(join(folder, name))) : need.weights[0];
  if (weights && !missing)
    return {
      folder,
      weights: join(folder, weights),
      recipe: recipeOf(model, folder),
      commit: commitIn(folder),
    };
  throw new QuothError("not_found", `The model folder ${basename(folder)} has no ${missing}. ${need.wayOut}`);
}

async function checksumOf(path: string): Promise<number | undefined> {
  return readFile(path).then(crc32, () => undefined);
}

async function isWhole(folder: string): Promise<boolean> {
  try {
    const checksums = JSON.parse(await readFile(join(folder, CHECKSUMS), "utf8")) as Record<string, number>;
    for (const [name, checksum] of Object.entries(checksums)) {
      if ((await checksumOf(join(folder, name))) !== checksum) return false;
    }
    return Object.keys(checksums).length > SETTINGS.length;
  } catch {
    return false;
  }
}

async function removeAbandoned(folder: string): Promise<void> {
  const names = await readdir(folder, { recursive: true }).catch(() => []);
  for (const path of names.filter((name) => name.endsWith(PARTIAL)).map((name) => join(folder, name))) {
    const { mtimeMs = Infinity } = (await stat(path).catch(() => undefined)) ?? {};
    if (Date.now() - mtimeMs > ABANDONED_MS) await rm(path, { force: true });
  }
}

/** One model on its way into the cache. */
interface Fetching {
  model: string;
  folder: string;
  pin?: Pin;
  /** Of all its files. For a model that is not pinned, the first reply tells. */
  commit?: string;
  need: Need;
  reporter: Reporter;
}

/** False if the model has no such file. */
async function fetchFile(
  fetching: Fetching,
  file: string,
  path = join(fetching.folder, file),
): Promise<boolean> {
  const { model, pin, commit, need, reporter } = fetching;
  if (pin && !(file in pin.files)) return false;
  const onBytes = (done: number, total: number): void => {
    if (!file.endsWith(".json"))
      reporter.progress({ task: "download", done, total, subject: modelLabel(model) });
  };
  const found = await download(
    { ...need, model: bareModel(model), file, commit, sha256: pin?.files[file], onBytes },
    path,
  );
  fetching.commit ??= found?.commit;
  return found !== undefined;
}

/** Gives the name of the first of these files that the model has. */
async function fetchFirst(fetching: Fetching, choices: string[], path?: string): Promise<string> {
  for (const file of choices) if (await fetchFile(fetching, file, path)) return file;
  const { model, need } = fetching;
  throw new QuothError(
    "not_found",
    `The model ${modelLabel(model)} has no ${choices[0]} on the hub. ${need.wayOut}`,
  );
}

async function fetchIntoGraph(fetching: Fetching, graph: string): Promise<string> {
  const tensors = partialPath(join(fetching.folder, SAFETENSORS));
  try {
    await fetchFirst(fetching, [SAFETENSORS], tensors);
    await writeWhole(join(fetching.folder, QUANTIZED), filledGraph(weightsPath(graph), tensors));
    return QUANTIZED;
  } finally {
    await rm(tensors, { force: true });
  }
}

/** A file that the hub lacks is kept empty, so that it is asked for only once. */
async function fetchRecipe(fetching: Fetching): Promise<void> {
  for (const name of isAsTrained(fetching.model) ? RECIPE_FILES : []) {
    const path = join(fetching.folder, name);
    if (!existsSync(path) && !(await fetchFile(fetching, name))) await writeWhole(path, "{}");
  }
}

async function fetchModel(fetching: Fetching): Promise<void> {
  const { folder, pin, need } = fetching;
  await removeAbandoned(folder);
  for (const name of SETTINGS) await fetchFirst(fetching, [name]);
  const weights = await (pin?.graph
    ? fetchIntoGraph(fetching, pin.graph)
    : fetchFirst(fetching, need.weights));
  await fetchRecipe(fetching);
  if (!pin && fetching.commit) await writeWhole(join(folder, COMMIT), fetching.commit);
  const checksums: Record<string, number | undefined> = {};
  for (const name of [...SETTINGS, weights]) checksums[name] = await checksumOf(join(folder, name));
  await writeWhole(join(folder, CHECKSUMS), JSON.stringify(checksums));
}

function fetchingOf(model: string, cache: string, reporter: Reporter, need: Need): Fetching {
  const pin = PINS[bareModel(model)];
  const commit = commitOf(model);
  const usual = join(cache, bareModel(model));
  // Two stores may have been made with two commits of one model.
  const folder = commit && commit !== commitIn(usual) ? `${usual}@${commit}` : usual;
  return { model, folder, pin, commit: pin?.commit ?? commit ?? commitIn(folder), need, reporter };
}

function cannotDownload(model: string, error: unknown): QuothError {
  const cause = error instanceof Error && error.cause ? error.cause : error;
  const wayOut = /^E(ACCES|PERM|ROFS|NOSPC|NOTDIR)$/.test(codeOf(cause) ?? "")
    ? "Set QUOTH_MODELS to a folder that can be written and has room."
    : "Check the network or HTTPS_PROXY: a firewall must allow huggingface.co and *.hf.co. Or set QUOTH_MODELS to a model cache copied from another machine.";
  return new QuothError(
    "unavailable",
    `Cannot download the model ${modelLabel(model)}, and no whole copy is cached (${codeOf(cause) ?? messageOf(cause)}). ${wayOut}`,
    { cause },
  );
}

/** Finds a model's files, and downloads them if the cache holds no whole copy. */
export async function ensureModelFiles(
  model: string,
  cache: string,
  reporter: Reporter,
  need: Need = forEmbedding(model),
): Promise<ModelFiles> {
  if (isAbsolute(model)) return filesIn(bareModel(model), model, need);
  const fetching = fetchingOf(model, cache, reporter, need);
  // A copy that version 0.1 cached has no recipe, and must still work with no network.
  if (await isWhole(fetching.folder)) await fetchRecipe(fetching).catch(() => {});
  else
    await fetchModel(fetching).catch((error: unknown) => {
      throw error instanceof QuothError ? error : cannotDownload(model, error);
    });
  return filesIn(fetching.folder, model, need);
}
