import { readFile } from "node:fs/promises";
import { z } from "zod";
import { counted } from "../../../core/counted.ts";
import { codeOf, QuothError } from "../../../core/errors.ts";
import { allCorrections } from "../../../ingest/pipeline/corrections.ts";
import { fileInMemory } from "../../../ingest/files/document-file.ts";
import { readText } from "../../../ingest/files/text.ts";
import type { CutEdit } from "../../../ingest/flattened/cuts.ts";
import type { Settings } from "../../quoth.ts";
import { findDocuments } from "../find-documents.ts";
import { nothingIngested, withDocuments, withQuoth, withStore } from "../opened.ts";
import { writeOutput } from "../output-file.ts";
import { terminalReporter } from "../reporter.ts";
import { oneLine, print, toJson } from "../terminal.ts";

const correctionsFile = z.object({
  version: z.literal(1),
  corrections: z.array(
    z.object({
      source: z.string(),
      textHash: z.string().regex(/^[0-9a-f]{32}$/),
      cuts: z.array(z.object({ role: z.enum(["question", "answer"]), startLine: z.int().positive() })),
    }),
  ),
});

export interface CorrectFlags
  extends Settings, Partial<Record<"split" | "join" | "question" | "answer", number[]>> {
  reset?: boolean;
}

export async function correct(name: string, flags: CorrectFlags): Promise<void> {
  const edits: CutEdit[] = [
    ...(["split", "join"] as const).flatMap((action) =>
      (flags[action] ?? []).map((line) => ({ action, line })),
    ),
    ...(["question", "answer"] as const).flatMap((role) =>
      (flags[role] ?? []).map((line) => ({ action: "role" as const, line, role })),
    ),
  ];
  if (edits.length > 0 === Boolean(flags.reset)) {
    throw new QuothError(
      "invalid_request",
      "Give --split, --join, --question or --answer with line numbers, or else --reset.",
    );
  }
  await withDocuments(flags, async ({ store, indexer }) => {
    const [found, ...others] = findDocuments(await store.documents(), name);
    if (!found || others.length > 0)
      throw new QuothError("invalid_request", `${name} holds several documents. Name one.`);
    const { source, threads, answers } = await indexer.correct(found.id, flags.reset ? "reset" : edits);
    await store.prepare();
    print(`${oneLine(source)} now has ${counted(threads, "thread")} and ${counted(answers, "answer")}.`);
  });
}

export async function exportCorrections(file: string | undefined, flags: Settings): Promise<void> {
  const stored = await withStore(flags, allCorrections);
  if (!stored) throw nothingIngested(flags);
  const corrections = stored.map(({ source, id, cuts }) => ({ source, textHash: id, cuts }));
  await writeOutput(file, [`${toJson({ version: 1, corrections })}\n`]);
}

async function readCorrections(file: string): Promise<z.infer<typeof correctionsFile>> {
  try {
    return correctionsFile.parse(
      JSON.parse(await readText(fileInMemory(file, await readFile(file)), terminalReporter)),
    );
  } catch (error) {
    const cause = codeOf(error) ?? "it holds something else";
    throw new QuothError(
      "bad_file",
      `Cannot read corrections from ${file} (${cause}). Give a file that quoth corrections export wrote.`,
    );
  }
}

export async function importCorrections(file: string, flags: Settings): Promise<void> {
  const corrections = (await readCorrections(file)).corrections.map(({ textHash, ...rest }) => ({
    id: textHash,
    ...rest,
  }));
  const unmatched = await withQuoth(flags, ({ indexer }) => indexer.importCorrections(corrections));
  for (const source of unmatched) {
    terminalReporter.warn(
      `No document has the text that ${oneLine(source)} had when it was corrected. Its corrections are kept until one does.`,
    );
  }
  print(`Applied the corrections of ${counted(corrections.length - unmatched.length, "page")}.`);
}
