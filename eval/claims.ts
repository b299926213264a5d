import { z } from "zod";
import { createChecker } from "../answer/generation/check/checker.ts";
import { splitVerdict, statesVerdict } from "../answer/generation/check/verdict.ts";
import { badFile } from "../ingest/files/file-errors.ts";
import { toMarkdown } from "../ingest/markup/to-markdown.ts";
import { type Embedder, embedText } from "../models/embedding/embedder.ts";
import type { Entails } from "../models/entailment/entailment.ts";
import { readJsonLines } from "./sets/input-files.ts";
import { idSchema } from "./sets/questions.ts";

export const FAITHFUL = "faithful";
/** Only the opening "Yes" or "No" is wrong, so it is enough that this word is dropped. */
export const VERDICT = "verdict";

const claimSchema = z.object({
  thread: idSchema,
  answer: z.union([z.int().min(0), z.array(z.int().min(0)).min(1)]),
  kind: z.string().min(1),
  sentence: z.string().trim().min(1),
  question: z.string().optional(),
});
const threadSchema = z.object({
  id: idSchema.optional(),
  title: z.string().optional(),
  format: z.enum(["text", "markdown", "html"]).optional(),
  answers: z.array(z.object({ body: z.string() })).default([]),
});

/** `kept` and `dropped` are shares of `claims`, and both 0 if there are none. */
export interface ClaimShares {
  claims: number;
  kept: number;
  dropped: number;
}

export interface ClaimHalf {
  faithful: ClaimShares;
  /** Every other kind together. */
  unfaithful: ClaimShares;
  kinds: Record<string, ClaimShares>;
}

export interface ClaimScores {
  all: ClaimHalf;
  /** The 1st, 3rd, 5th… thread in the order of their ids. The check was tuned on this half of the samples. */
  tuning: ClaimHalf;
  heldOut: ClaimHalf;
  usesEntailment: boolean;
  /** On the clock, and of this process's CPU, which leaves out the entailment model. Neither counts loading. */
  msPerSentence: number;
  cpuMsPerSentence: number;
}

interface Verdict {
  isTuning: boolean;
  kind: string;
  isKept: boolean;
}

function sharesOf(verdicts: Verdict[]): ClaimShares {
  const kept = verdicts.filter(({ isKept }) => isKept).length;
  const claims = verdicts.length;
  return { claims, kept: kept / (claims || 1), dropped: (claims - kept) / (claims || 1) };
}

function halfOf(verdicts: Verdict[]): ClaimHalf {
  const ofKind = (name: string): ClaimShares => sharesOf(verdicts.filter(({ kind }) => kind === name));
  return {
    faithful: ofKind(FAITHFUL),
    unfaithful: sharesOf(verdicts.filter(({ kind }) => kind !== FAITHFUL)),
    kinds: Object.fromEntries(
      [...new Set(verdicts.map(({ kind }) => kind))].sort().map((kind) => [kind, ofKind(kind)]),
    ),
  };
}

export interface LabelledClaim {
  kind: string;
  sentence: string;
  question: string;
  sources: { title: string; text: string }[];
  isTuning: boolean;
}

/** A claim that was not written for a question gets no title either. */
export async function readClaims(claimsFile: string, threadsFile: string): Promise<LabelledClaim[]> {
  const claims = [];
  for await (const claim of readJsonLines(claimsFile, claimSchema)) claims.push(claim);
  if (claims.length === 0) throw badFile({ source: claimsFile }, "it holds no claims. Put one on each line.");
  const cited = new Set(claims.map(({ thread }) => thread));
  const threads = new Map<string, z.infer<typeof threadSchema>>();
  for await (const thread of readJsonLines(threadsFile, threadSchema))
    if (cited.has(thread.id ?? "")) threads.set(thread.id ?? "", thread);

  const tuning = new Set([...cited].sort().filter((_, i) => i % 2 === 0));
  return claims.map(({ thread, answer, kind, sentence, question = "" }) => {
    const { title = "", format, answers = [] } = threads.get(thread) ?? {};
    const sources = [answer].flat().map((index) => {
      const body = answers[index]?.body;
      if (body !== undefined) return { title: question && title, text: toMarkdown(body, format) };
      const problem = `a claim cites answer ${index} of thread ${thread}, which is not in ${threadsFile}.`;
      throw badFile({ source: claimsFile }, `${problem} Mend the claim. Answers count from 0.`);
    });
    return { kind, sentence, question, sources, isTuning: tuning.has(thread) };
  });
}

/** Checks each claim by itself, against the answers that it cites and no others. */
export async function scoreClaims(options: {
  claimsFile: string;
  threadsFile: string;
  embedder: Embedder;
  entails?: Entails;
}): Promise<ClaimScores> {
  const { claimsFile, threadsFile, embedder, entails } = options;
  const claims = await readClaims(claimsFile, threadsFile);

  await embedText(embedder, "This loads the model.");
  const [started, cpuStarted] = [performance.now(), process.cpuUsage()];
  const verdicts: Verdict[] = [];
  for (const { kind, sentence, question, sources, isTuning } of claims) {
    const checker = createChecker({ embedder, entails, question, sources });
    const isBacked =
      (await checker.sentence(splitVerdict(sentence).statement, [...sources.keys()])).length > 0;
    verdicts.push({
      kind,
      isTuning,
      isKept: isBacked && (kind !== VERDICT || statesVerdict(sentence, question)),
    });
  }
  const { user, system } = process.cpuUsage(cpuStarted);

  return {
    all: halfOf(verdicts),
    tuning: halfOf(verdicts.filter(({ isTuning }) => isTuning)),
    heldOut: halfOf(verdicts.filter(({ isTuning }) => !isTuning)),
    usesEntailment: entails !== undefined,
    msPerSentence: (performance.now() - started) / claims.length,
    cpuMsPerSentence: (user + system) / 1000 / claims.length,
  };
}
