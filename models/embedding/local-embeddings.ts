import { availableParallelism } from "node:os";
import { Embeddings } from "@langchain/core/embeddings";
import { type Reporter, silentReporter } from "../../core/progress.ts";
import type { Vector } from "../../core/vectors.ts";
import {
  DEFAULT_MODEL,
  defaultModelCache,
  ensureModelFiles,
  type ModelFiles,
  modelLabel,
} from "../model-files.ts";
import { isAsTrained } from "../model-names.ts";
import { loadOnnxRuntime } from "../onnx-runtime.ts";
import type { Role } from "../recipe.ts";
import type { Embedder, TokenCounter } from "./embedder.ts";
import type { Embed } from "./encoder.ts";
import { openKeptVectors } from "./kept-vectors.ts";
import { checkScale, measureScale, type Scale } from "./scale.ts";
import { createWorkerPool, type WorkerPool } from "./worker-pool.ts";

/** Sentences of popular answers are embedded for question after question. This many take about 20 MB. */
const REMEMBERED_TEXTS = 10_000;
/** As long as a passage of prose, since those of an unfinished thread are embedded for a question too. */
const REMEMBERED_LENGTH = 1500;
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

/** A transformers.js model on this machine. Nothing is downloaded or loaded before it is needed. */
export class LocalEmbeddings extends Embeddings implements Embedder {
  readonly model: string;
  readonly tokenCounter: () => Promise<TokenCounter>;
  readonly scale: () => Promise<Scale | undefined>;
  readonly #kept: () => ReturnType<typeof openKeptVectors>;
  readonly #files: () => Promise<ModelFiles>;
  readonly #embed: () => Promise<Embed>;
  readonly #threads: number;
  readonly #recent = new Map<string, Promise<Vector>>();
  #pool: WorkerPool | undefined;
  #questionPool: WorkerPool | undefined;

  constructor(options: LocalEmbeddingsOptions = {}) {
    super({});
    const { model = DEFAULT_MODEL, models, threads, serves, reporter = silentReporter } = options;
    this.model = model;
    this.#threads = threads ?? availableParallelism();
    const cache = (): string => models ?? defaultModelCache();
    this.#files = once(() => ensureModelFiles(model, cache(), reporter));
    // transformers.js imports the runtime too, and its failure would name no way out.
    const runtime = once(() => loadOnnxRuntime().then(() => import("./encoder.ts")));
    const tokenizer = once(async () => (await runtime()).loadTokenizer(await this.#files()));
    this.#embed = once(async () => {
      const [{ loadModel }, files] = [await runtime(), await this.#files()];
      if (!serves || this.#threads === 1) return loadModel(files, await tokenizer());
      this.#questionPool = createWorkerPool(
        files,
        Math.min(this.#threads, MOST_QUESTION_WORKERS),
        "questions",
      );
      return this.#questionPool.embed;
    });
    this.tokenCounter = once(async () => (await runtime()).counterOf(await tokenizer()));
    this.#kept = once(async () =>
      openKeptVectors(await this.#files(), cache(), async (text) => (await this.#embed())(text)),
    );
    this.scale = once(async () => {
      if (model === DEFAULT_MODEL) return undefined;
      const scale = await measureScale((texts, role) => this.embedShipped(texts, role));
      // A store of version 0.1 must open, whatever its model.
      return isAsTrained(model) ? checkScale(scale, modelLabel(model)) : scale;
    });
  }

  async #prefixed(texts: string[], role: Role): Promise<string[]> {
    const { prefixes } = (await this.#files()).recipe;
    return texts.map((text) => prefixes[role] + text);
  }

  async passageTokens(): Promise<number> {
    return (await this.#files()).recipe.passageTokens;
  }

  async embedShipped(texts: string[], role: Role): Promise<Vector[]> {
    return (await this.#kept())(await this.#prefixed(texts, role));
  }

  async embedQuery(given: string, role: Role = "query"): Promise<number[]> {
    const [text = given] = isAsTrained(this.model) ? await this.#prefixed([given], role) : [];
    const vector = this.#recent.get(text) ?? this.#embed().then((embed) => embed(text));
    this.#recent.delete(text);
    if (text.length <= REMEMBERED_LENGTH) this.#recent.set(text, vector);
    if (this.#recent.size > REMEMBERED_TEXTS) this.#recent.delete(this.#recent.keys().next().value as string);
    try {
      return Array.from(await vector);
    } catch (error) {
      this.#recent.delete(text);
      throw error;
    }
  }

  async embedDocuments(texts: string[]): Promise<number[][]> {
    if (texts.length === 0) return [];
    // No vector of a model that cannot work is stored.
    await this.scale();
    const [files, passages] = [await this.#files(), await this.#prefixed(texts, "passage")];
    this.#pool ??= createWorkerPool(files, this.#threads, "ingest");
    return (await Promise.all(passages.map(this.#pool.embed))).map((vector) => Array.from(vector));
  }

  /** Stops the embedding processes. */
  close(): void {
    this.#pool?.close();
    this.#questionPool?.close();
  }
}
