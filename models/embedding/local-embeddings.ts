import { availableParallelism } from "node:os";
import { isAbsolute } from "node:path";
import { Embeddings } from "@langchain/core/embeddings";
import { digest } from "../../core/digest.ts";
import { type Reporter, silentReporter } from "../../core/progress.ts";
import type { Vector } from "../../core/vectors.ts";
import { defaultModelCache, ensureModelFiles, type ModelFiles, modelLabel } from "../model-files.ts";
import { FAST_MODEL, isAsTrained } from "../model-names.ts";
import { loadOnnxRuntime } from "../onnx-runtime.ts";
import type { ReaderInput } from "../reader/encoding.ts";
import type { Reader } from "../reader/reader.ts";
import type { Role } from "../recipe.ts";
import type { Embedder, TokenCounter } from "./embedder.ts";
import type { Embed } from "./encoder.ts";
import { openKeptVectors } from "./kept-vectors.ts";
import { checkScale, measureScale, type Scale } from "./scale.ts";
import { createWorkerPool, type WorkerPool } from "../pool/pool.ts";

/** A chat's earlier messages are searched and read again with each new one. This many results take about 20 MB. */
const REMEMBERED = { results: 5000, keyLength: 4000 };
/** The process that ranks and quotes cannot keep more than this many busy. */
const MOST_QUESTION_WORKERS = 3;

export interface LocalEmbeddingsOptions {
  model?: string;
  /** The folder that models are cached in. */
  models?: string;
  threads?: number;
  /** Embeds for questions in processes of their own, so that this one ranks meanwhile. They take time to start. */
  serves?: boolean;
  reporter?: Reporter;
}

/** Remembers a promise unless it fails, so that a download can be tried again. */
function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () =>
    (made ??= make().catch((error: unknown) => {
      made = undefined;
      throw error;
    }));
}

/** An embedding model on this machine, and the reader, which shares its processes. Nothing is downloaded or loaded before it is needed. */
export class LocalEmbeddings extends Embeddings implements Embedder, Reader {
  readonly model: string;
  readonly tokenCounter: () => Promise<TokenCounter>;
  readonly scale: () => Promise<Scale | undefined>;
  readonly #kept: () => ReturnType<typeof openKeptVectors>;
  readonly #files: () => Promise<ModelFiles>;
  readonly #embed: () => Promise<Embed>;
  readonly #read: () => Promise<Reader["read"]>;
  readonly #threads: number;
  readonly #recent = new Map<string, Promise<Vector>>();
  #pool: WorkerPool | undefined;
  #questionPool: WorkerPool | undefined;

  constructor(options: LocalEmbeddingsOptions = {}) {
    super({});
    const { model = FAST_MODEL, models, threads, serves, reporter = silentReporter } = options;
    this.model = model;
    this.#threads = threads ?? availableParallelism();
    const cache = (): string => models ?? defaultModelCache();
    this.#files = once(() => ensureModelFiles(model, cache(), reporter));
    // transformers.js imports the runtime too, and its failure would name no way out.
    const runtime = once(() => loadOnnxRuntime().then(() => import("./encoder.ts")));
    const tokenizer = once(async () => (await runtime()).loadTokenizer(await this.#files()));
    const questionPool = once(async () => {
      await runtime();
      const size = Math.min(this.#threads, MOST_QUESTION_WORKERS);
      this.#questionPool = createWorkerPool(
        { files: await this.#files(), tasks: ["embed", "read"] },
        size,
        "questions",
      );
      return this.#questionPool;
    });
    const usesPool = serves && this.#threads > 1;
    this.#embed = once(async () => {
      if (usesPool) return async (text) => (await questionPool()).run("embed", text);
      return (await runtime()).loadModel(await this.#files(), await tokenizer());
    });
    this.#read = once(async () => {
      if (usesPool) return async (input) => (await questionPool()).run("read", input);
      await runtime();
      return (await import("../reader/network.ts")).loadReader();
    });
    this.tokenCounter = once(async () => (await runtime()).counterOf(await tokenizer()));
    this.#kept = once(async () =>
      openKeptVectors(await this.#files(), cache(), async (text) => (await this.#embed())(text)),
    );
    this.scale = once(async () => {
      if (model === FAST_MODEL) return undefined;
      const scale = await measureScale((texts, role) => this.embedShipped(texts, role));
      // A store of version 0.1 must open, whatever its model.
      return isAsTrained(model) ? checkScale(scale, modelLabel(model)) : scale;
    });
  }

  async #prefixed(texts: string[], role: Role): Promise<string[]> {
    const { prefixes } = (await this.#files()).recipe;
    return texts.map((text) => prefixes[role] + text);
  }

  /** Undefined for a folder, and for a model that Quoth pins. */
  async commit(): Promise<string | undefined> {
    return isAbsolute(this.model) ? undefined : (await this.#files()).commit;
  }

  async passageTokens(): Promise<number> {
    return (await this.#files()).recipe.passageTokens;
  }

  async embedShipped(texts: string[], role: Role): Promise<Vector[]> {
    return (await this.#kept())(await this.#prefixed(texts, role));
  }

  #remembered(key: string, make: () => Promise<Vector>): Promise<Vector> {
    const result = this.#recent.get(key) ?? make();
    this.#recent.delete(key);
    if (key.length <= REMEMBERED.keyLength) this.#recent.set(key, result);
    if (this.#recent.size > REMEMBERED.results)
      this.#recent.delete(this.#recent.keys().next().value as string);
    result.catch(() => this.#recent.delete(key));
    return result;
  }

  async embedQuery(given: string, role: Role = "query"): Promise<number[]> {
    const [text = given] = isAsTrained(this.model) ? await this.#prefixed([given], role) : [];
    return Array.from(await this.#remembered(`embed ${text}`, async () => (await this.#embed())(text)));
  }

  read(input: ReaderInput): Promise<Float32Array> {
    return this.#remembered(`read ${digest(32, input)}`, async () => (await this.#read())(input));
  }

  async embedDocuments(texts: string[]): Promise<number[][]> {
    if (texts.length === 0) return [];
    // No vector of a model that cannot work is stored.
    await this.scale();
    const [files, passages] = [await this.#files(), await this.#prefixed(texts, "passage")];
    const pool = (this.#pool ??= createWorkerPool({ files, tasks: ["embed"] }, this.#threads, "ingest"));
    const vectors = await Promise.all(passages.map((text) => pool.run("embed", text)));
    return vectors.map((vector) => Array.from(vector));
  }

  /** Stops the embedding processes. */
  close(): void {
    this.#pool?.close();
    this.#questionPool?.close();
  }
}
