import { writeFile } from "node:fs/promises";
import { totalmem } from "node:os";
import { join } from "node:path";
import { packagePath } from "../../core/package-path.ts";
import type { Latency } from "./latency.ts";
import { startNode } from "./processes.ts";
import type { StoreFacts } from "./stored.ts";

const LIMIT_SECONDS = 300;

/** Like Quoth's, Orama's time includes embedding the query. Unlike Quoth's, it includes no HTTP. */
export async function measureOrama(facts: StoreFacts, scratch: string): Promise<Latency> {
  const input = join(scratch, "orama.json");
  await writeFile(input, JSON.stringify(facts));
  const { child, ended } = startNode([
    `--max-old-space-size=${Math.round(totalmem() / 2 ** 21)}`,
    // Orama passes all its hits to Math.max at once, which overflows the usual stack in a large store.
    "--stack-size=6000",
    ...["--import", import.meta.resolve("tsx")],
    packagePath("eval", "bench", "peers", "orama-search.ts"),
    input,
  ]);
  const timer = setTimeout(() => child.kill("SIGKILL"), LIMIT_SECONDS * 1000);
  try {
    return JSON.parse(await ended) as Latency;
  } catch (error) {
    throw child.killed ? new Error(`it had not finished after ${LIMIT_SECONDS} s.`) : error;
  } finally {
    clearTimeout(timer);
  }
}
