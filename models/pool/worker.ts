import { messageOf } from "../../core/errors.ts";
import { type Task, TASKS, type WorkerReply, type WorkerSetUp } from "./tasks.ts";

type Run = (input: Task["input"]) => Promise<Float32Array>;

// The channel closes however the parent ends, also by SIGKILL.
process.on("disconnect", () => process.exit());
// Ctrl-C reaches the whole process group, and the parent decides what it means.
process.on("SIGINT", () => {});

const { files, tasks } = JSON.parse(process.argv[2] ?? "") as WorkerSetUp;
const models = new Map(tasks.map((name) => [name, TASKS[name](files) as Promise<Run>]));
const send = (reply: WorkerReply): Promise<unknown> =>
  new Promise((sent) => process.send?.(reply, undefined, undefined, sent));
let queue = Promise.allSettled(models.values()).then(() => send("loaded"));

async function runAll(job: Task[]): Promise<WorkerReply> {
  try {
    const results: Float32Array[] = [];
    for (const { name, input } of job) {
      const run = await models.get(name)!;
      results.push(await run(input));
    }
    return { results };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

process.on("message", (job: Task[]) => {
  queue = queue.then(async () => send(await runAll(job)));
});
