import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { folderWith } from "../../testing/workspace.ts";
import { defaultModelCache, QUANTIZED } from "../model-files.ts";
import { ENTAILMENT_MODEL, FAST_MODEL } from "../model-names.ts";
import { createEntailmentModel } from "./entailment.ts";

const NAME = "some/classifier";

afterEach(() => vi.unstubAllEnvs());

/** A hub on loopback that serves the files of a folder. Gives the list of its requests. */
async function hubOf(folder) {
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    const path = join(folder, url.split("/resolve/main/")[1]);
    if (existsSync(path)) response.end(readFileSync(path));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  vi.stubEnv("no_proxy", "127.0.0.1");
  vi.stubEnv("HF_ENDPOINT", `http://127.0.0.1:${server.address().port}`);
  return requests;
}

function open(entailmentModel, models = folderWith()) {
  const warnings = [];
  const model = createEntailmentModel(
    { entailmentModel, models },
    { progress() {}, warn: (line) => warnings.push(line) },
  );
  onTestFinished(model.close);
  return { ...model, warnings };
}

test("downloads the model when it is first needed, with checksums, and runs it", async () => {
  const [requests, cache] = [await hubOf(join(defaultModelCache(), ENTAILMENT_MODEL)), folderWith()];
  const first = open(NAME, cache);
  expect(requests).toEqual([]);
  const entails = await first.load();
  expect(first.warnings).toEqual([]);
  const premise = "Backups run at night, and are kept for a month.";
  expect((await entails(premise, "Backups run at night.")).entailment).toBeGreaterThan(0.8);
  expect((await entails(premise, "Backups never run at night.")).contradiction).toBeGreaterThan(0.8);
  first.close();
  expect(await entails(premise, "Backups run at night.")).toBeUndefined();
  expect(readFileSync(join(cache, NAME, "checksums.json"), "utf8")).toContain(QUANTIZED);
});

test("says once that the model cannot be had, and what to do", async () => {
  await hubOf(folderWith());
  const { load, warnings } = open(NAME);
  expect([await load(), await load()]).toEqual([undefined, undefined]);
  expect(warnings).toEqual([expect.stringMatching(/stricter check.*--entailment-model/)]);
});

test("does not take an embedding model for one", async () => {
  const { load, warnings } = open(join(defaultModelCache(), FAST_MODEL));
  expect(await load()).toBeUndefined();
  expect(warnings).toEqual([expect.stringContaining("does not have the labels")]);
});

test("asks for nothing and says nothing when it is turned off", async () => {
  const requests = await hubOf(folderWith());
  const { load, warnings } = open("none");
  expect([await load(), requests, warnings]).toEqual([undefined, [], []]);
});
