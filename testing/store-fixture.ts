// Writes a small store of the current format, made from the samples, which every later release must open.
// Usage: tsx testing/store-fixture.ts index/store/sqlite/fixtures/format-N.sqlite.gz
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { assemble } from "../app/quoth.ts";
import type { Feedback } from "../app/server/service/feedback.ts";
import { packagePath } from "../core/package-path.ts";
import { scratchFolder } from "../eval/bench/scratch-folder.ts";

const sample = (name: string): Buffer => readFileSync(packagePath("samples", "documents", name));
const data = scratchFolder("fixture");
const { assistant, indexer, store, close } = await assemble({ data });

// The store records this path, so it has a fixed and neutral name.
const notes = join(tmpdir(), "quoth-notes.md");
writeFileSync(notes, "## When is the greenhouse watered?\n\nEvery morning at six, from the rain barrel.\n");
await indexer.sync([notes]);
rmSync(notes);
const threads = sample("threads.jsonl").toString().split("\n").slice(0, 3).join("\n");
await indexer.upload("threads.jsonl", Buffer.from(threads));
const { documents } = await indexer.upload("shared-instance.txt", sample("shared-instance.txt"));
await indexer.correct(documents[0]!.id, []);
const guide = [
  "# Water pump\n\nThe pump feeds every bed in the garden.",
  "## Symptom\n\nThe pump hums, and no water comes out.",
  "## Resolution\n\nOpen the bleed screw until the trapped air has escaped, and close it again.\n",
];
await indexer.upload("water-pump.md", Buffer.from(guide.join("\n\n")));
const feedback: Feedback = {
  id: "first",
  time: new Date(0).toISOString(),
  question: "Why are blocks not covariant for C++ classes?",
  verdict: "right",
  cited: [{ thread: "block-variance" }],
};
await store.putRecord("feedback", feedback);
const [section] = await assistant.search({ query: "bleed screw" });
const cited = [{ thread: section!.threadId }];
const second: Feedback = { ...feedback, id: "second", question: "Why does the pump hum?", cited };
await store.putRecord("feedback", second);
await close();

writeFileSync(process.argv[2] ?? "", gzipSync(readFileSync(join(data, "quoth.sqlite"))));
