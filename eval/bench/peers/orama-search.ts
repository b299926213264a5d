// Prints the latency of Orama's hybrid search on a store's own vectors. It has a process to itself, for its memory.
import { readFileSync } from "node:fs";
import { create, insertMultiple, search } from "@orama/orama";
import { TITLE } from "../../../index/store/store.ts";
import { LocalEmbeddings } from "../../../models/embedding/local-embeddings.ts";
import { allThreads } from "../../stored-documents.ts";
import { timeEach } from "../latency.ts";
import { type StoreFacts, withLocalStore } from "../stored.ts";

/** Orama's own floor of 0.8 would leave out nearly every passage that answers a question. */
const LEAST_COSINE = 0.4;

const { data, model, queries } = JSON.parse(readFileSync(process.argv[2] ?? "", "utf8")) as StoreFacts;
const embedder = new LocalEmbeddings({ model });
const { length } = await embedder.embedQuery("warm up");
const orama = create({ schema: { text: "string", embedding: `vector[${length}]` as const } });

await withLocalStore(data, async (store) => {
  for await (const { thread, passages } of allThreads(store)) {
    const records = passages.map(({ post, vector }, i) => ({
      // A post's words are indexed once, with its first passage.
      text:
        passages[i - 1]?.post === post
          ? ""
          : post === TITLE
            ? thread.title
            : (thread.posts[post]?.text ?? ""),
      embedding: Array.from(vector),
    }));
    await insertMultiple(orama, records);
  }
});

async function hybridSearch(term: string): Promise<void> {
  const vector = { value: await embedder.embedQuery(term), property: "embedding" };
  await search(orama, { mode: "hybrid", term, vector, similarity: LEAST_COSINE, limit: 10 });
}

await hybridSearch("warm up");
console.log(JSON.stringify(await timeEach(queries, hybridSearch)));
