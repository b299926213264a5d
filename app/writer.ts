import type { Writer } from "../answer/answer.ts";
import type { Embedder } from "../index/embedding/embedder.ts";
import type { Reporter } from "../index/progress.ts";

export interface WriterSettings {
  /** `PROVIDER:MODEL` */
  llm?: string;
}

/** Undefined if no language model was asked for. */
export async function openWriter(
  _settings: WriterSettings,
  _embedder: Embedder,
  _reporter: Reporter,
): Promise<Writer | undefined> {
  return undefined;
}
