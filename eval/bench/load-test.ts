// Asks a server of its own from one client and from many, with and without uploads. See docs/performance.md.
import { cpSync } from "node:fs";
import { Command } from "commander";
import { counted } from "../../core/counted.ts";
import { percentile } from "../../core/maths.ts";
import { packagePath } from "../../core/package-path.ts";
import { wholeNumber } from "../../core/whole-number.ts";
import { readQuestions } from "../sets/questions.ts";
import { megabytesOf } from "./process-memory.ts";
import { scratchFolder } from "./scratch-folder.ts";
import { startServer } from "./server-process.ts";

const MEMORY_SAMPLES = 10;
const WARM_UP_QUESTIONS = 48;
const THREADS_PER_UPLOAD = 100;

const flags = new Command("load-test")
  .option("--data <folder>", "a store to copy and serve (default: the samples)")
  .option("--questions <file>", "eval questions to ask", packagePath("samples", "questions.jsonl"))
  .option("--clients <count>", "how many ask at once", wholeNumber(1, 256), 32)
  .option("--seconds <count>", "the length of each of the four rounds", wholeNumber(1, 600), 60)
  .parse()
  .opts<{ data?: string; questions: string; clients: number; seconds: number }>();

const questions = (await readQuestions(flags.questions)).map((one) => one.question);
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

function askNext(): Promise<void> {
  // Once all were asked, a trailing number keeps the server from reusing a question's vector.
  const question = questions[asked] ?? `${questions[asked % questions.length]} ${asked}`;
  return send("/api/ask", JSON.stringify({ question, stream: ++asked % 2 === 0 }));
}

async function keepAsking(deadline: number): Promise<number[]> {
  const times: number[] = [];
  while (Date.now() < deadline) {
    const started = performance.now();
    await askNext();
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

async function round(count: number, beside?: typeof keepUploading): Promise<{ rate: number; p95: number }> {
  const started = Date.now();
  const deadline = started + flags.seconds * 1000;
  const memory = [megabytesOf(pid)];
  const sampling = setInterval(() => memory.push(megabytesOf(pid)), (flags.seconds * 1000) / MEMORY_SAMPLES);
  const uploading = beside?.(deadline);
  const times = (await Promise.all(Array.from({ length: count }, () => keepAsking(deadline)))).flat();
  const rate = (1000 * times.length) / (Date.now() - started);
  clearInterval(sampling);
  await uploading;
  const [median, p95] = [Math.round(percentile(times, 0.5)), Math.round(percentile(times, 0.95))];
  const name = `${counted(count, "client")}${beside ? ", during uploads" : ""}`;
  console.log(`${name}: ${rate.toFixed(1)} answers a second, median ${median} ms, p95 ${p95} ms`);
  console.log(`  the server's memory over time, MB: ${memory.join(" ")}`);
  return { rate, p95 };
}

// This starts the embedding processes. Caches go on warming, so the rounds are in the order that does not flatter a ratio.
await Promise.all(Array.from({ length: WARM_UP_QUESTIONS }, askNext));
await round(flags.clients, keepUploading);
const many = await round(flags.clients);
const during = await round(1, keepUploading);
const one = await round(1);
console.log(`${flags.clients} clients got ${(many.rate / one.rate).toFixed(2)} times one client's answers.`);
console.log(`During uploads, one client's p95 was ${(during.p95 / one.p95).toFixed(2)} times as long.`);
console.log(
  `${uploaded} threads were uploaded. ${Math.max(0, asked - questions.length)} questions were repeats.`,
);
console.log(`Errors: ${[...errors].map(([error, count]) => `${count} of ${error}`).join(", ") || "none"}`);
process.exitCode = errors.size > 0 ? 1 : 0;
await stop();
