import { messageOf } from "../../core/errors.ts";
import type { Latency } from "./latency.ts";
import { measureOrama } from "./orama.ts";
import type { Cost } from "./processes.ts";
import { measureServing, type Serving } from "./serving.ts";
import type { StoreFacts } from "./stored.ts";

const NAME_WIDTH = 26;

export function show(name: string, text: string): void {
  console.log(`${name.padEnd(NAME_WIDTH)}${text}`);
}

/** Prints a result as soon as it is there. A failure is printed too, and costs none of the other results. */
export async function step<T>(
  name: string,
  run: () => Promise<T>,
  describe: (result: T) => string,
): Promise<T | undefined> {
  try {
    const result = await run();
    show(name, describe(result));
    return result;
  } catch (error) {
    show(name, `not measured: ${messageOf(error)}`);
    process.exitCode = 1;
    return undefined;
  }
}

export function costText({ seconds, peakMb }: Cost): string {
  return `${seconds.toFixed(2)} s${peakMb === undefined ? "" : `, ${peakMb} MB`}`;
}

function latencyText({ p50Ms, p95Ms, queries }: Latency): string {
  return `p50 ${p50Ms} ms, p95 ${p95Ms} ms, of ${queries} queries`;
}

export async function servingStep(facts: StoreFacts): Promise<Serving | undefined> {
  const serving = await step(
    "start to first answer",
    () => measureServing(facts),
    (one) => costText({ seconds: one.firstAnswerSeconds }),
  );
  if (!serving) return undefined;
  show("search, Quoth in process", latencyText(serving.searchInProcess));
  show("search, Quoth over HTTP", latencyText(serving.search));
  show("answer, Quoth over HTTP", latencyText(serving.answer));
  if (serving.peakMb !== undefined) show("the server's memory", `${serving.peakMb} MB`);
  return serving;
}

export function oramaStep(facts: StoreFacts, scratch: string, quoth?: Serving): Promise<Latency | undefined> {
  const ratio = ({ p95Ms }: Latency): string =>
    quoth ? `: ${(p95Ms / quoth.searchInProcess.p95Ms).toFixed(2)} times Quoth's p95` : "";
  return step(
    "search, Orama in process",
    () => measureOrama(facts, scratch),
    (one) => latencyText(one) + ratio(one),
  );
}
