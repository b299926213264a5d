import { realpathSync, statSync } from "node:fs";
import { QuothError } from "../../../core/errors.ts";
import type { Store } from "../../../index/store/store.ts";
import { toThread } from "../../../ingest/clean-thread.ts";
import type { Settings } from "../../quoth.ts";
import { withDocuments } from "../opened.ts";
import { writeOutput } from "../output-file.ts";
import { toJson } from "../terminal.ts";

async function* threadsFile(store: Store, asArray: boolean): AsyncIterable<string> {
  let count = 0;
  for (const { id } of await store.documents()) {
    for await (const { thread } of store.threadsOf(id)) {
      const json = toJson(toThread(thread));
      yield asArray ? `${count++ === 0 ? "[" : ","}\n${json}` : `${json}\n`;
    }
  }
  if (asArray) yield count === 0 ? "[]\n" : "\n]\n";
}

/** `quoth export faq.csv` is easily taken to mean "export this document", and must not destroy it. */
async function checkReplaceable(file: string, store: Store): Promise<void> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return;
  const target = realpathSync.native(file);
  const isDocument = (await store.documents()).some(({ path }) => path === target);
  if (!isDocument && /\.(jsonl?|ndjson)(\.gz)?$/i.test(file)) return;
  throw new QuothError(
    "invalid_request",
    `The export would replace ${file}, which is ${isDocument ? "one of the store's documents" : "no threads file"}. Name a new file, such as threads.jsonl.`,
  );
}

export async function exportThreads(file: string | undefined, flags: Settings): Promise<void> {
  await withDocuments(
    flags,
    async ({ store }) => {
      if (file !== undefined) await checkReplaceable(file, store);
      await writeOutput(file, threadsFile(store, /\.json(\.gz)?$/i.test(file ?? "")));
    },
    true,
  );
}
