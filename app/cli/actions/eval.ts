import { existsSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../../core/package-path.ts";
import type { EvalPart } from "../../../eval/output/tables.ts";
import { print, printJson } from "../terminal.ts";
import { evaluateClaims } from "./eval-claims.ts";
import { evaluatePosts } from "./eval-posts.ts";
import { evaluateSet, type SetFlags } from "./eval-set.ts";

export interface EvalFlags extends SetFlags {
  posts?: string;
  claims?: string;
  json?: boolean;
}

/** `namesStore`: the command line itself names a store. */
export async function runEval(set: string | undefined, flags: EvalFlags, namesStore: boolean): Promise<void> {
  const { posts, claims, documents, questions, baselines, report, save, compare } = flags;
  const parts: EvalPart[] = [];
  const labelled = { ...flags, documents: documents ?? set };
  if (posts !== undefined) parts.push(await evaluatePosts(posts, labelled));
  if (claims !== undefined) parts.push(await evaluateClaims(claims, labelled));

  const hasQuestions =
    questions !== undefined || (set !== undefined && existsSync(join(set, "questions.jsonl")));
  if (parts.length === 0 || hasQuestions || baselines || report || save || compare) {
    const folder = set ?? (namesStore || documents || questions ? undefined : packagePath("samples"));
    parts.unshift(await evaluateSet(folder, flags));
  }
  if (flags.json) printJson(Object.assign({}, ...parts.map(({ json }) => json)));
  else print(parts.map(({ text }) => text).join("\n\n"));
}
