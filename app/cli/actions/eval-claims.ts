import { existsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { QuothError } from "../../../core/errors.ts";
import { type ClaimHalf, type ClaimShares, scoreClaims } from "../../../eval/claims.ts";
import { type EvalPart, tableText } from "../../../eval/output/tables.ts";
import { LocalEmbeddings } from "../../../models/embedding/local-embeddings.ts";
import { createEntailmentModel } from "../../../models/entailment/entailment.ts";
import { modelIdentity } from "../../../models/model-files.ts";
import { defaultModel, recordedName } from "../../../models/model-names.ts";
import type { Settings } from "../../quoth.ts";
import { terminalReporter } from "../reporter.ts";

function findThreadsFile(place: string): string {
  const paths = [place, join(place, "threads.jsonl"), join(place, "documents", "threads.jsonl")];
  const found = paths.find((path) => existsSync(path) && statSync(path).isFile());
  if (found) return found;
  throw new QuothError(
    "not_found",
    `Cannot find a threads.jsonl in ${place}. Name the file that the claims cite with --documents.`,
  );
}

/** Scores the check that written answers go through. It needs no store and no language model. */
export async function evaluateClaims(
  claimsFile: string,
  { documents, model, models, llm, entailmentModel }: Settings & { documents?: string },
): Promise<EvalPart> {
  const embedder = new LocalEmbeddings({
    model: recordedName(model ? modelIdentity(model) : defaultModel()),
    models,
    reporter: terminalReporter,
  });
  const threadsFile = findThreadsFile(documents ?? dirname(claimsFile));
  const entailment = createEntailmentModel({ entailmentModel, models }, terminalReporter);
  // Nothing is downloaded unasked.
  const entails = (llm ?? entailmentModel) === undefined ? undefined : await entailment.load();
  const claims = await scoreClaims({ claimsFile, threadsFile, embedder, entails }).finally(() => {
    embedder.close();
    entailment.close();
  });

  function row(
    name: string,
    sharesOf: (half: ClaimHalf) => ClaimShares | undefined,
    share: "kept" | "dropped",
  ): string[] {
    const columns = [claims.all, claims.tuning, claims.heldOut].map(sharesOf);
    return [
      `${name} ${share}`,
      String(columns[0]?.claims),
      ...columns.map((one) => (one?.claims ? one[share].toFixed(3) : "-")),
    ];
  }
  const faults = Object.keys(claims.all.kinds).filter((kind) => kind !== "faithful");
  const table = tableText([
    ["Citation check", "claims", "all", "tuning", "held-out"],
    row("faithful", ({ faithful }) => faithful, "kept"),
    row("unfaithful", ({ unfaithful }) => unfaithful, "dropped"),
    ...faults.map((kind) => row(`  ${kind}`, ({ kinds }) => kinds[kind], "dropped")),
  ]);
  const how = claims.usesEntailment ? "with the entailment model" : "with no --entailment-model";
  return {
    json: { claims },
    text: `${table}\nA sentence takes ${claims.msPerSentence.toFixed(0)} ms, ${how}.`,
  };
}
