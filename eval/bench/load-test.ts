// Asks a server of its own from many clients: first alone, and then during uploads. See docs/performance.md.
import { cpSync } from "node:fs";
import { Command } from "commander";
import { percentile } from "../../core/maths.ts";
import { packagePath } from "../../core/package-path.ts";
import { wholeNumber } from "../../core/whole-number.ts";
import { readQuestions } from "../sets/questions.ts";
import { megabytesOf } from "./process-memory.ts";
import { scratchFolder } from "./scratch-folder.ts";
import { startServer } from "./server-process.ts";

const MEMORY_SAMPLES = 10;
const MOST_QUESTIONS = 200;
const THREADS_PER_UPLOAD = 100;

const flags = new Command("load-test")
  .option("--data <folder>", "a store to copy and serve (default: the samples)")
  .option(
    "--questions <file>",
    `eval questions, of which the first ${MOST_QUESTIONS} are asked`,
    packagePath("samples", "questions.jsonl"),
  )
  .option("--clients <count>", "how many ask at once", wholeNumber(1, 256), 32)
  .option("--seconds <count>", "the length of each of the two rounds", wholeNumber(1, 600), 60)
  .parse()
  .opts<{ data?: string; questions: string; clients: number; seconds: number }>();

const questions = (await readQuestions(flags.questions)).slice(0, MOST_QUESTIONS).map((one) => one.question);
const errors = new Map<string, number>();
let [asked, uploaded] = [0, 0];

const data = scratchFolder("load");
if (flags.data) cpSync(flags.data, data, { recursive: true });
const paths = flags.data ? [] : [packagePath("samples", "documents")];
const { url, pid, stop } = await startServer([...paths, "--data", data], { env: process.env });

async function send(route: string, body: string | FormData): Promise<void> {
  const error = await fetch(url + route, { method: "POST", body }).then(
    async (reply) => ((await reply.text()) && reply.ok ? undefined : `status ${reply.status}`),
    String,
  );
  if (error) errors.set(error, (errors.get(error) ?? 0) + 1);
}

async function keepAsking(deadline: number): Promise<number[]> {
  const times: number[] = [];
  while (Date.now() < deadline) {
    const started = performance.now();
    // The trailing number keeps the server from reusing the question's vector.
    const question = `${questions[asked % questions.length]} ${asked++}`;
    await send("/api/ask", JSON.stringify({ question, stream: asked % 2 === 0 }));
    times.push(performance.now() - started);
  }
  return times;
}

/** Each upload's text is new, so all of it is embedded. */
async function keepUploading(deadline: number): Promise<void> {
  while (Date.now() < deadline) {
    const threads = Array.from({ length: THREADS_PER_UPLOAD }, () => {
      const text = questions.slice(++uploaded % questions.length).join(" ");
      const body = `Note ${uploaded}. ${text.slice(0, 400)}`;
      return JSON.stringify({ question: { body: `What is note ${uploaded}?` }, answers: [{ body }] });
    });
    const form = new FormData();
    form.append("file", new Blob([threads.join("\n")]), `load-${uploaded}.jsonl`);
    await send("/api/documents", form);
  }
}

/** Prints the round's figures, and returns its 95th percentile. */
async function round(name: string, beside?: typeof keepUploading): Promise<number> {
  const deadline = Date.now() + flags.seconds * 1000;
  const memory = [megabytesOf(pid)];
  const sampling = setInterval(() => memory.push(megabytesOf(pid)), (flags.seconds * 1000) / MEMORY_SAMPLES);
  const clients = Array.from({ length: flags.clients }, () => keepAsking(deadline));
  const [byClient] = await Promise.all([
    Promise.all(clients).finally(() => clearInterval(sampling)),
    beside?.(deadline),
  ]);
  const times = byClient.flat();
  const [median, p95] = [Math.round(percentile(times, 0.5)), Math.round(percentile(times, 0.95))];
  console.log(`${name}: ${times.length} answers, median ${median} ms, p95 ${p95} ms`);
  console.log(`  the server's memory over time, MB: ${memory.join(" ")}`);
  return p95;
}

// Otherwise the first round alone would pay for cold caches, and flatter the second.
for (const question of questions) await send("/api/ask", JSON.stringify({ question }));
const alone = await round(`${flags.clients} clients`);
const during = await round("During uploads", keepUploading);
console.log(`${uploaded} threads were uploaded, and p95 was ${(during / alone).toFixed(2)} times as long.`);
console.log(`Errors: ${[...errors].map(([error, count]) => `${count} of ${error}`).join(", ") || "none"}`);
process.exitCode = errors.size > 0 ? 1 : 0;
await stop();
