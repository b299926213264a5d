import type { Reader } from "../reader/reader.ts";
import type { Embedder } from "./embedder.ts";
import { LocalEmbeddings, type LocalEmbeddingsOptions } from "./local-embeddings.ts";

export interface SwitchableEmbedder extends Embedder, Reader {
  use(model: string): void;
  commit(): Promise<string | undefined>;
  close(): void;
}

/** A store that is opened empty gets its model only when its first documents come. */
export function createSwitchableEmbedder(options: LocalEmbeddingsOptions): SwitchableEmbedder {
  let current = new LocalEmbeddings(options);
  // One that was left may still be at work for a question, so it is closed only at the end.
  const opened = [current];
  return {
    get model() {
      return current.model;
    },
    tokenCounter: () => current.tokenCounter(),
    passageTokens: () => current.passageTokens(),
    scale: () => current.scale(),
    embedQuery: (text, role) => current.embedQuery(text, role),
    embedDocuments: (texts) => current.embedDocuments(texts),
    embedShipped: (texts, role) => current.embedShipped(texts, role),
    commit: () => current.commit(),
    read: (input) => current.read(input),
    use(model) {
      if (model === current.model) return;
      const known = opened.find((one) => one.model === model);
      current = known ?? new LocalEmbeddings({ ...options, model });
      if (!known) opened.push(current);
    },
    close: () => opened.forEach((one) => one.close()),
  };
}
