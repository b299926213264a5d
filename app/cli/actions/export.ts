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

export async function exportThreads(file: string | undefined, flags: Settings): Promise<void> {
  await withDocuments(
    flags,
    ({ store }) => writeOutput(file, threadsFile(store, /\.json(\.gz)?$/i.test(file ?? ""))),
    true,
  );
}
