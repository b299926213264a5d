import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { assemble } from "../app/quoth.ts";
import { packagePath } from "../ingest/package-path.ts";

/** Downloads the model and ingests the samples once. Tests copy that store: see `samplesStore`. */
export async function setup(project) {
  const data = mkdtempSync(join(tmpdir(), "quoth-samples-"));
  const quoth = await assemble({ data });
  await quoth.indexer.sync([packagePath("samples", "documents")]);
  await quoth.store.prepare();
  await quoth.close();
  project.provide("samplesStore", data);
  return () => rmSync(data, { recursive: true, force: true });
}
