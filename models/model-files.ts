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
const [QUANTIZED, QUINT8, FULL] = [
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
}

/** The smallest first. A store of version 0.1 keeps the file that its vectors were made with. */
function weightsOf(model: string): string[] {
  return isAsTrained(model) ? [QUANTIZED, QUINT8, FULL] : [QUANTIZED, FULL, QUINT8];
}

export function defaultModelCache(): string {
  const { QUOTH_MODELS, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return QUOTH_MODELS || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "quoth", "models");
}

/** A hub name as it is, a folder as its absolute path. */
export function modelIdentity(model: string): string {
  if (existsSync(join(model, "config.json"))) return resolve(model);
  if (/^\w[\w.-]*\/\w[\w.-]*$/.test(model) || isAbsolute(model)) return model;
  throw new QuothError(
    "invalid_request",
    `The model "${model}" is neither a folder with a config.json nor a name such as ${DEFAULT_MODEL}.`,
  );
}

/** The name to show, which is never an absolute path. */
export function modelLabel(model: string): string {
  return bareModel(isAbsolute(model) ? basename(model) : model);
}

function filesIn(folder: string, model: string): ModelFiles {
  const weights = weightsOf(model).find((name) => existsSync(join(folder, name)));
  const missing = weights ? SETTINGS.find((name) => !existsSync(join(folder, name))) : QUANTIZED;
  if (weights && !missing) return { folder, weights: join(folder, weights), recipe: recipeOf(model, folder) };
  throw new QuothError(
    "not_found",
    `The model folder ${basename(folder)} has no ${missing}. Give --model a folder with a transformers.js embedding model.`,
  );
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
  onBytes: (done: number, total: number) => void,
): Promise<boolean> {
  // Node's own fetch ignores HTTPS_PROXY.
  const { EnvHttpProxyAgent, fetch } = await import("undici");
  const dispatcher = new EnvHttpProxyAgent({ headersTimeout: 60_000, bodyTimeout: 60_000 });
  const partial = `${path}.${process.pid}.part`;
  try {
    const response = await fetch(url, { dispatcher });
    if ([401, 404].includes(response.status)) return false;
    if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
    await mkdir(dirname(path), { recursive: true });
    const file = await open(partial, "w");
    let done = 0;
    try {
      for await (const chunk of response.body as AsyncIterable<Uint8Array>) {
        await file.writeFile(chunk);
        onBytes((done += chunk.length), Number(response.headers.get("content-length") ?? 0));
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
async function downloadRecipe(model: string, folder: string): Promise<void> {
  for (const name of isAsTrained(model) ? RECIPE_FILES : []) {
    const path = join(folder, name);
    if (existsSync(path) || (await download(addressOf(model, name), path, () => {}))) continue;
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, "{}");
  }
}

async function downloadModel(model: string, folder: string, reporter: Reporter): Promise<void> {
  const subject = modelLabel(model);
  const checksums: Record<string, number | undefined> = {};
  const get = async (name: string): Promise<boolean> => {
    const path = join(folder, name);
    const found = await download(addressOf(model, name), path, (done, total) => {
      if (name.endsWith(".onnx")) reporter.progress({ task: "download", done, total, subject });
    });
    if (found) checksums[name] = await checksumOf(path);
    return found;
  };
  for (const choices of [...SETTINGS.map((name) => [name]), weightsOf(model)]) {
    let found = false;
    for (const name of choices) found ||= await get(name);
    if (!found) {
      throw new QuothError(
        "not_found",
        `The model ${subject} has no ${choices[0]} on the hub. Give --model a transformers.js embedding model, such as ${DEFAULT_MODEL}.`,
      );
    }
  }
  await downloadRecipe(model, folder);
  await writeFile(join(folder, CHECKSUMS), JSON.stringify(checksums));
}

/** Finds a model's files, and downloads them if the cache holds no whole copy. */
export async function ensureModelFiles(
  model: string,
  cache: string,
  reporter: Reporter,
): Promise<ModelFiles> {
  if (isAbsolute(model)) return filesIn(bareModel(model), model);
  const folder = join(cache, bareModel(model));
  if (await isWhole(folder)) {
    // A copy that version 0.1 cached has no recipe, and must still work with no network.
    await downloadRecipe(model, folder).catch(() => {});
    return filesIn(folder, model);
  }
  try {
    await downloadModel(model, folder, reporter);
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
  return filesIn(folder, model);
}
