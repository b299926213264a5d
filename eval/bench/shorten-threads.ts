// Cuts each thread to its title and the start of its first answer, so that a store of many threads is quick to make.
// Usage: tsx eval/bench/shorten-threads.ts OUT_FILE THREADS_FILE…
import type { Thread } from "../../core/thread.ts";
import { cleanThread } from "../../ingest/clean-thread.ts";
import { readLines } from "../sets/input-files.ts";
import { writeThreadsFile } from "../sets/threads-file.ts";

const CHARACTERS = 160;

async function* shortened(files: string[]): AsyncGenerator<Thread> {
  for (const file of files) {
    for await (const { text } of readLines(file)) {
      const thread = JSON.parse(text) as Thread;
      const { posts } = cleanThread(
        { ...thread, question: { body: "" }, answers: thread.answers.slice(0, 1) },
        "",
      );
      const body = (posts[1]?.text ?? "")
        .slice(0, CHARACTERS)
        .replace(/\s\S*$/, "")
        .toWellFormed();
      yield {
        id: thread.id,
        title: thread.title,
        format: "text",
        question: { body: "" },
        answers: [{ body }],
      };
    }
  }
}

const [out = "", ...files] = process.argv.slice(2);
await writeThreadsFile(out, shortened(files));
