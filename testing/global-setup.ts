import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { assemble } from "../app/quoth.ts";
import { packagePath } from "../core/package-path.ts";
import { loadHnswLibrary } from "../index/store/sqlite/vector-graph.ts";
import { defaultModelCache, ensureModelFiles } from "../models/model-files.ts";
import { ENTAILMENT_MODEL, FAST_MODEL, recordedName, STRONG_MODEL } from "../models/model-names.ts";

/**
 * Downloads the models and ingests the samples once. Tests copy that store: see `samplesStore`.
 * To save that time while working on one test, name a folder to keep it in with QUOTH_TEST_STORE.
 */
export async function setup(project) {
  if (!(await loadHnswLibrary()))
    console.warn(
      "Left out, since hnswlib-node is not built: the tests of the saved graph, of its recall, and of the stock baseline.",
    );
  // Here, so that no two tests download a model at once, and none passes for lack of one.
  const reporter = { progress() {}, warn: console.warn };
  for (const model of [recordedName(STRONG_MODEL), ENTAILMENT_MODEL])
    await ensureModelFiles(model, defaultModelCache(), reporter);
  const kept = process.env.QUOTH_TEST_STORE;
  const data = kept || mkdtempSync(join(tmpdir(), "quoth-samples-"));
  const quoth = await assemble({ data, model: FAST_MODEL });
  await quoth.indexer.sync([packagePath("samples", "documents")]);
  await quoth.store.prepare();
  await quoth.close();
  project.provide("samplesStore", data);
  return () => kept || process.platform === "win32" || rmSync(data, { recursive: true, force: true });
}
