import { writeFile } from "node:fs/promises";
import { totalmem } from "node:os";
import { join } from "node:path";
import { messageOf } from "../../core/errors.ts";
import { packagePath } from "../../core/package-path.ts";
import type { Latency } from "./latency.ts";
import { startNode } from "./processes.ts";
import type { StoreFacts } from "./stored.ts";

const LIMIT_SECONDS = 300;

/** Like Quoth's, Orama's time includes embedding the query. */
export async function measureOrama(facts: StoreFacts, scratch: string): Promise<Latency> {
  const input = join(scratch, "orama.json");
  await writeFile(input, JSON.stringify(facts));
  const parameters = [
    `--max-old-space-size=${Math.round(totalmem() / 2 ** 21)}`,
    // Orama passes all its hits to Math.max at once, which overflows the usual stack in a large store.
    "--stack-size=6000",
    ...["--import", import.meta.resolve("tsx")],
    packagePath("eval", "bench", "peers", "orama-search.ts"),
    input,
  ];
  const { output } = startNode(parameters, { timeout: LIMIT_SECONDS * 1000, killSignal: "SIGKILL" });
  const text = await output().catch((error: unknown) => {
    throw new Error(`${messageOf(error)} Its time limit is ${LIMIT_SECONDS} s.`);
  });
  return JSON.parse(text) as Latency;
}
