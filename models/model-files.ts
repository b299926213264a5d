import { existsSync } from "node:fs";
import { mkdir, open, readFile, rename, rm, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { crc32 } from "node:zlib";
import { codeOf, messageOf, QuothError } from "../core/errors.ts";
import type { Reporter } from "../core/progress.ts";
import { bareModel, isAsTrained } from "./model-names.ts";
import { type Recipe, RECIPE_FILES, recipeOf } from "./recipe.ts";

export const DEFAULT_MODEL = "Xenova/all-MiniLM-L6-v2";
export const [QUANTIZED, QUINT8, FULL] = [
  "onnx/model_quantized.onnx",
  "onnx/model_quint8_avx2.onnx",
  "onnx/model.onnx",
];
const SETTINGS = ["config.json", "tokenizer.json", "tokenizer_config.json"];
const CHECKSUMS = "checksums.json";

export interface ModelFiles {
  folder: string;
  weights: string;
  recipe: Recipe;
  /** Set for a classifier: the classes whose probabilities it gives in place of a vector. */
  labels?: string[];
}

/** What a model is wanted for decides which of its files will do, and how long to wait for them. */
interface Need {
  /** The first that exists is taken. */
  weights: string[];
  /** What to tell the user if the model lacks a file. */
  wayOut: string;
  /** How long the hub may be silent. */
  patienceMs: number;
  signal?: AbortSignal;
}

function forEmbedding(model: string): Need {
  return {
    // The smallest first. A store of version 0.1 keeps the file that its vectors were made with.
    weights: isAsTrained(model) ? [QUANTIZED, QUINT8, FULL] : [QUANTIZED, FULL, QUINT8],
    wayOut: `Give --model a transformers.js embedding model, such as ${DEFAULT_MODEL}.`,
    patienceMs: 60_000,
  };
}

export function defaultModelCache(): string {
  const { QUOTH_MODELS, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return QUOTH_MODELS || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "quoth", "models");
}

/** A hub name as it is, a folder as its absolute path. */
export function modelIdentity(model: string, example = DEFAULT_MODEL): string {
  if (existsSync(join(model, "config.json"))) return resolve(model);
  if (/^\w[\w.-]*\/\w[\w.-]*$/.test(model) || isAbsolute(model)) return model;
  throw new QuothError(
    "invalid_request",
    `The model "${model}" is neither a folder with a config.json nor a name such as ${example}.`,
  );
}

/** The name to show, which is never an absolute path. */
export function modelLabel(model: string): string {
  return bareModel(isAbsolute(model) ? basename(model) : model);
}

function filesIn(folder: string, model: string, need: Need): ModelFiles {
  const weights = need.weights.find((name) => existsSync(join(folder, name)));
  const missing = weights ? SETTINGS.find((name) => !existsSync(join(folder, name))) : need.weights[0];
  if (weights && !missing) return { folder, weights: join(folder, weights), recipe: recipeOf(model, folder) };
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

/** False if the hub has no such file. */
async function download(
  url: string,
  path: string,
  { patienceMs, signal }: Need,
  onBytes?: (done: number, total: number) => void,
): Promise<boolean> {
  // Node's own fetch ignores HTTPS_PROXY.
  const { EnvHttpProxyAgent, fetch } = await import("undici");
  const dispatcher = new EnvHttpProxyAgent({ headersTimeout: patienceMs, bodyTimeout: patienceMs });
  // Those timeouts do not cover connecting, or a proxy that never opens its tunnel.
  const silence = new AbortController();
  const timer = setTimeout(() => silence.abort(new Error("the server did not answer")), patienceMs);
  const partial = `${path}.${process.pid}.part`;
  try {
    const response = await fetch(url, {
      dispatcher,
      signal: AbortSignal.any([silence.signal, ...(signal ? [signal] : [])]),
    }).finally(() => clearTimeout(timer));
    if ([401, 404].includes(response.status)) return false;
    if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
    await mkdir(dirname(path), { recursive: true });
    const file = await open(partial, "w");
    let done = 0;
    try {
      for await (const chunk of response.body as AsyncIterable<Uint8Array>) {
        await file.writeFile(chunk);
        done += chunk.length;
        onBytes?.(done, Number(response.headers.get("content-length") ?? 0));
      }
    } finally {
      await file.close();
    }
    if (done === 0) throw new Error("the server sent an empty file");
    await rename(partial, path);
    return true;
  } finally {
    await rm(partial, { force: true }).catch(() => {});
    await dispatcher.destroy();
  }
}

function addressOf(model: string, file: string): string {
  const hub = (process.env.HF_ENDPOINT || "https://huggingface.co").replace(/\/$/, "");
  return `${hub}/${bareModel(model)}/resolve/main/${file}`;
}

/** A file that the hub lacks is kept empty, so that it is asked for only once. */
async function downloadRecipe(model: string, folder: string, need: Need): Promise<void> {
  for (const name of isAsTrained(model) ? RECIPE_FILES : []) {
    const path = join(folder, name);
    if (existsSync(path) || (await download(addressOf(model, name), path, need))) continue;
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, "{}");
  }
}

async function downloadModel(model: string, folder: string, reporter: Reporter, need: Need): Promise<void> {
  const subject = modelLabel(model);
  const checksums: Record<string, number | undefined> = {};
  const get = async (name: string): Promise<boolean> => {
    const path = join(folder, name);
    const found = await download(addressOf(model, name), path, need, (done, total) => {
      if (name.endsWith(".onnx")) reporter.progress({ task: "download", done, total, subject });
    });
    if (found) checksums[name] = await checksumOf(path);
    return found;
  };
  for (const choices of [...SETTINGS.map((name) => [name]), need.weights]) {
    let found = false;
    for (const name of choices) found ||= await get(name);
    if (!found) {
      throw new QuothError(
        "not_found",
        `The model ${subject} has no ${choices[0]} on the hub. ${need.wayOut}`,
      );
    }
  }
  await downloadRecipe(model, folder, need);
  await writeFile(join(folder, CHECKSUMS), JSON.stringify(checksums));
}

/** Finds a model's files, and downloads them if the cache holds no whole copy. */
export async function ensureModelFiles(
  model: string,
  cache: string,
  reporter: Reporter,
  need: Need = forEmbedding(model),
): Promise<ModelFiles> {
  if (isAbsolute(model)) return filesIn(bareModel(model), model, need);
  const folder = join(cache, bareModel(model));
  if (await isWhole(folder)) {
    // A copy that version 0.1 cached has no recipe, and must still work with no network.
    await downloadRecipe(model, folder, need).catch(() => {});
    return filesIn(folder, model, need);
  }
  try {
    await downloadModel(model, folder, reporter, need);
  } catch (error) {
    if (error instanceof QuothError) throw error;
    const cause = error instanceof Error && error.cause ? error.cause : error;
    const wayOut = /^E(ACCES|PERM|ROFS|NOSPC|NOTDIR)$/.test(codeOf(cause) ?? "")
      ? "Set QUOTH_MODELS to a folder that can be written and has room."
      : "Check the network or HTTPS_PROXY, or set QUOTH_MODELS to a model cache copied from another machine.";
    throw new QuothError(
      "unavailable",
      `Cannot download the model ${modelLabel(model)}, and no whole copy is cached (${codeOf(cause) ?? messageOf(cause)}). ${wayOut}`,
      { cause },
    );
  }
  return filesIn(folder, model, need);
}
