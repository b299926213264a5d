import { messageOf } from "../../core/errors.ts";
import type { Vector } from "../../core/vectors.ts";
import { loadClassifier } from "../entailment/classifier.ts";
import type { ModelFiles } from "../model-files.ts";
import type { ReaderInput } from "../reader/encoding.ts";
import { loadReader } from "../reader/network.ts";
import { loadModel, loadTokenizer } from "../embedding/encoder.ts";

/** A text to embed, or one for the reader. */
export type Task = string | ReaderInput;

/** `"loaded"` comes first, also if the model could not be loaded. Then there is one reply for each job. */
export type WorkerReply = "loaded" | { vectors: Vector[] } | { error: string };

// The channel closes however the parent ends, also by SIGKILL.
process.on("disconnect", () => process.exit());
// Ctrl-C reaches the whole process group, and the parent decides what it means.
process.on("SIGINT", () => {});

const files = JSON.parse(process.argv[2] ?? "") as ModelFiles;
const model = loadTokenizer(files).then((tokenizer) =>
  files.labels ? loadClassifier(files, tokenizer, files.labels) : loadModel(files, tokenizer),
);
const send = (reply: WorkerReply): Promise<unknown> =>
  new Promise((sent) => process.send?.(reply, undefined, undefined, sent));
let queue = Promise.allSettled([model]).then(() => send("loaded"));

let reader: ReturnType<typeof loadReader> | undefined;

async function embedAll(texts: Task[]): Promise<WorkerReply> {
  try {
    const embed = await model;
    const vectors: Vector[] = [];
    for (const text of texts)
      vectors.push(await (typeof text === "string" ? embed(text) : (await (reader ??= loadReader()))(text)));
    return { vectors };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

process.on("message", (texts: Task[]) => {
  queue = queue.then(async () => send(await embedAll(texts)));
});
