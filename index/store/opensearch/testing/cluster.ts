import { randomUUID } from "node:crypto";
import { afterAll } from "vitest";

/** The nodes that `npm run test:cluster` started. */
export const NODES = JSON.parse(process.env.QUOTH_TEST_NODES ?? "[]");
if (NODES.length === 0) throw new Error("These tests need OpenSearch. Run them with npm run test:cluster.");

export async function call(method, path, body) {
  const headers = { "content-type": "application/json" };
  return (await fetch(NODES.at(-1).url + path, { method, headers, body: JSON.stringify(body) })).json();
}

const prefix = randomUUID().slice(0, 8);
let made = 0;
afterAll(() => call("DELETE", `/${prefix}-*`));

/** The name of an index that does not exist yet. It is deleted after the test file. */
export function newIndex() {
  return `${prefix}-${made++}`;
}

/** Quoth's settings for that index, with more than one shard so that results must be merged. */
export function settingsFor(index) {
  const [first, ...storeNodes] = NODES.map(({ url }) => url);
  return { store: `${first}/${index}`, storeNodes, storeShards: 2 };
}

/** The same, for the command line. */
export function variablesFor(index) {
  const { store, storeNodes, storeShards } = settingsFor(index);
  return {
    QUOTH_STORE: store,
    QUOTH_STORE_NODES: storeNodes.join(),
    QUOTH_STORE_SHARDS: String(storeShards),
    QUOTH_THREADS: "1",
  };
}
