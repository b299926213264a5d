import { QuothError } from "../../core/errors.ts";
import { fetchOptionsOf } from "../../ingest/pipeline/fetch-options.ts";
import { pathOptionsOf } from "../../ingest/pipeline/path-options.ts";
import { checkFields } from "../../ingest/readers/records/chosen-fields.ts";
import { assemble } from "../quoth.ts";
import { QuothRetriever } from "./retriever.ts";
import type { Quoth, QuothOptions } from "./types.ts";

export type { Answer, Citation, Message } from "../../answer/answer.ts";
export type { ThreadView } from "../../search/thread-view.ts";
export type { Hit } from "../../search/hit.ts";
export type { IngestReport, Quoth, QuothOptions, SearchOptions } from "./types.ts";
export type { QuothRetriever };
export { QuothError };

/** Opens a store, and makes it if there is none. The model is loaded when it is first needed. */
export async function openQuoth(options: QuothOptions = {}): Promise<Quoth> {
  const { data = ".quoth", onProgress = () => {}, onWarning = () => {}, ...settings } = options;
  const quoth = await assemble(
    { ...settings, data },
    { reporter: { progress: onProgress, warn: onWarning } },
  );
  const { assistant, indexer, store } = quoth;
  const underWay = new Set<Promise<unknown>>();
  let closing: Promise<void> | undefined;

  async function whileOpen<T>(work: () => Promise<T>): Promise<T> {
    if (closing)
      throw new QuothError("invalid_request", "This Quoth is closed. Open another with openQuoth.");
    const result = work();
    underWay.add(result);
    return result.finally(() => underWay.delete(result));
  }

  const search: Quoth["search"] = (query, { k, tags } = {}) =>
    whileOpen(() => assistant.search({ query, k, tags }));

  return {
    ingest: (paths, { fields, ...others } = {}) =>
      whileOpen(async () => {
        const { waiting, ...report } = await indexer.sync([paths].flat(), {
          ...fetchOptionsOf(others),
          ...pathOptionsOf(others),
          fields: fields && checkFields(fields),
        });
        await store.prepare();
        return report;
      }),
    search,
    ask: (question, { history, tags, ...askOptions } = {}) =>
      whileOpen(() => assistant.ask({ question, history, tags }, askOptions)),
    thread: (threadId) => whileOpen(() => assistant.thread(threadId)),
    asRetriever: (searchOptions) => new QuothRetriever((query) => search(query, searchOptions)),
    close: () => (closing ??= Promise.allSettled(underWay).then(() => quoth.close())),
  };
}
