import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { assemble } from "../app/quoth.ts";
import { packagePath } from "../core/package-path.ts";
import { loadHnswLibrary } from "../index/store/sqlite/vector-graph.ts";
import { QUINT8 } from "../models/model-files.ts";

/**
 * Downloads the model and ingests the samples once. Tests copy that store: see `samplesStore`.
 * To save that time while working on one test, name a folder to keep it in with QUOTH_TEST_STORE.
 */
export async function setup(project) {
  if (!(await loadHnswLibrary()))
    console.warn(
      "Left out, since hnswlib-node is not built: the tests of the saved graph, of its recall, and of the stock baseline.",
    );
  const entailmentModel = process.env.QUOTH_TEST_ENTAILMENT || packagePath(".cache", "entailment-model");
  if (existsSync(join(entailmentModel, QUINT8))) project.provide("entailmentModel", entailmentModel);
  else
    console.warn(
      `Left out: the tests with the entailment model. scripts/convert-entailment-model.py makes it, in ${entailmentModel}.`,
    );
  const kept = process.env.QUOTH_TEST_STORE;
  const data = kept || mkdtempSync(join(tmpdir(), "quoth-samples-"));
  const quoth = await assemble({ data });
  await quoth.indexer.sync([packagePath("samples", "documents")]);
  await quoth.store.prepare();
  await quoth.close();
  project.provide("samplesStore", data);
  return () => kept || process.platform === "win32" || rmSync(data, { recursive: true, force: true });
}
