import { z } from "zod";
import { createChecker } from "../answer/generation/check/checker.ts";
import { badFile } from "../ingest/files/file-errors.ts";
import { toMarkdown } from "../ingest/markup/to-markdown.ts";
import { type Embedder, embedText } from "../models/embedding/embedder.ts";
import { readJsonLines } from "./sets/input-files.ts";
import { idSchema } from "./sets/questions.ts";

const FAITHFUL = "faithful";

const claimSchema = z.object({
  thread: idSchema,
  answer: z.int().min(0),
  kind: z.string().min(1),
  sentence: z.string().trim().min(1),
});
const threadSchema = z.object({
  id: idSchema.optional(),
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
  /** Time on the clock, and of the CPU. Each includes reading the source, but not loading the model. */
  msPerSentence: number;
  cpuMsPerSentence: number;
}

interface Verdict {
  thread: string;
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

/** Checks each claim against the answer that it cites and nothing else: no question, title or other source. */
export async function scoreClaims(options: {
  claimsFile: string;
  threadsFile: string;
  embedder: Embedder;
}): Promise<ClaimScores> {
  const { claimsFile, threadsFile, embedder } = options;
  const claims = [];
  for await (const claim of readJsonLines(claimsFile, claimSchema)) claims.push(claim);
  if (claims.length === 0) throw badFile({ source: claimsFile }, "it holds no claims. Put one on each line.");
  const cited = new Set(claims.map(({ thread }) => thread));
  const answers = new Map<string, string[]>();
  for await (const { id = "", format, answers: posts } of readJsonLines(threadsFile, threadSchema)) {
    if (cited.has(id))
      answers.set(
        id,
        posts.map(({ body }) => toMarkdown(body, format)),
      );
  }

  await embedText(embedder, "This loads the model.");
  const [started, cpuStarted] = [performance.now(), process.cpuUsage()];
  const verdicts: Verdict[] = [];
  for (const { thread, answer, kind, sentence } of claims) {
    const text = answers.get(thread)?.[answer];
    if (text === undefined) {
      const problem = `a claim cites answer ${answer} of thread ${thread}, which is not in ${threadsFile}.`;
      throw badFile({ source: claimsFile }, `${problem} Mend the claim. Answers count from 0.`);
    }
    const checker = createChecker({ embedder, question: "", sources: [{ title: "", text }] });
    verdicts.push({ thread, kind, isKept: (await checker.sentence(sentence, [0])).length > 0 });
  }
  const { user, system } = process.cpuUsage(cpuStarted);

  const tuning = new Set([...cited].sort().filter((_, i) => i % 2 === 0));
  return {
    all: halfOf(verdicts),
    tuning: halfOf(verdicts.filter(({ thread }) => tuning.has(thread))),
    heldOut: halfOf(verdicts.filter(({ thread }) => !tuning.has(thread))),
    msPerSentence: (performance.now() - started) / claims.length,
    cpuMsPerSentence: (user + system) / 1000 / claims.length,
  };
}
