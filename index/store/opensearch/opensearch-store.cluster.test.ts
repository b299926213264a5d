import { describe, expect, it, onTestFinished, vi } from "vitest";
import { unfinishedHash } from "../store.ts";
import { describeStore } from "../store.contract.ts";
import {
  documentOf,
  drafted,
  inBothFormats,
  indexed,
  numbered,
  put,
  search,
  stateOf,
  titlesOf,
  vectorOf,
} from "../testing/documents.ts";
import { openOpenSearchStore } from "./opensearch-store.ts";
import { LEASE_MS } from "./sweeping.ts";
import { call, newIndex, NODES } from "./testing/cluster.ts";
import { failure, proxyTo } from "./testing/loopback.ts";

function fail(message) {
  throw new Error(message);
}

describeStore("the OpenSearch store", () => {
  const [first, ...nodes] = NODES.map(({ url }) => url);
  const url = `${first}/${newIndex()}`;
  return () => openOpenSearchStore({ url, nodes, shards: 2, warn: fail });
});

/** Two connections to a new index: `store` through a proxy, and `other` direct. */
async function openPair(warn = fail) {
  const [index, proxy] = [newIndex(), await proxyTo(NODES[0].url)];
  const open = (node) => openOpenSearchStore({ url: `${node}/${index}`, warn });
  const [store, other] = [await open(proxy.url), await open(NODES.at(-1).url)];
  onTestFinished(() => Promise.all([store.close(), other.close()]));
  async function entries() {
    await call("POST", `/${index}/_refresh`);
    return (await call("GET", `/${index}/_count`)).count;
  }
  return { index, proxy, store, other, entries };
}

function outliveLease() {
  const now = Date.now;
  const clock = vi.spyOn(Date, "now").mockImplementation(() => now() + LEASE_MS + 1000);
  onTestFinished(() => clock.mockRestore());
}

const candidates = (store) => store.candidates({ vector: vectorOf("any"), terms: [], tags: [], limit: 10 });
const isCommit = ({ method, body }) =>
  method === "PUT" && body.includes('"live"') && body.includes('"drafts":[]');

describe("the index", () => {
  it("of format 1 gets the terms of today, also after an upgrade that was cut short", async () => {
    const { now, before } = inBothFormats();
    const [fresh, { index, proxy, other }] = [await openPair(), await openPair()];
    await put(fresh.other, "a", now, { content: Buffer.from("upload") });
    await put(other, "a", before, { content: Buffer.from("upload") });
    await other.putRecord("feedback", { id: "kept" });
    await call("PUT", `/${index}/_mapping`, { _meta: { quoth: { role: "store", format: 1 } } });
    const format = async () => (await call("GET", `/${index}`))[index].mappings._meta.quoth.format;

    // Each opening gets one write further than the last.
    const warnings = [];
    for (const refused of ["/_bulk", "/_doc/", "/_mapping", "nothing"]) {
      expect(await format()).toBe(1);
      proxy.intercept = ({ url }, forward) =>
        url.includes(refused) ? failure(403, "security_exception") : forward();
      const store = await openOpenSearchStore({
        url: `${proxy.url}/${index}`,
        warn: (one) => warnings.push(one),
      });
      expect(titlesOf(await candidates(store))).toEqual(titlesOf(now));
      await store.close();
    }
    expect(warnings).toEqual(Array(3).fill(expect.stringMatching(/not yet upgraded.*permissions/)));
    expect([await format(), await other.records("feedback")]).toEqual([3, [{ id: "kept" }]]);
    expect(await stateOf(other)).toEqual(await stateOf(fresh.other));
  });

  it("is made by the first write, with its format, shards and replicas, and never by a read", async () => {
    const index = newIndex();
    const warnings = [];
    const open = (shards) =>
      openOpenSearchStore({
        url: `${NODES[0].url}/${index}`,
        shards,
        replicas: 0,
        warn: (one) => warnings.push(one),
      });
    const store = await open(3);
    await Promise.all([store.totals(), search(store, {}), store.vectors(["a"]), store.removeDocument("a")]);
    await Promise.all([store.removeRecord("feedback", "a"), (await store.draftDocument("a")).discard()]);
    expect(await call("GET", `/${index}*`)).toEqual({});

    await put(store, "a", numbered("t", 1));
    const { mappings, settings } = (await call("GET", `/${index}`))[index];
    expect(mappings._meta.quoth.format).toBe(3);
    expect(mappings.properties.passages.properties.vector32.method.engine).toBe("lucene");
    expect(settings.index).toMatchObject({ number_of_shards: "3", number_of_replicas: "0" });
    await Promise.all([store.close(), (await open(5)).close()]);
    expect(warnings).toEqual([expect.stringMatching(/--store-shards .* keeps its 3/)]);
  });

  it("is left alone if it is someone else's, even if it appeared later", async () => {
    const { index, store, entries } = await openPair();
    await call("PUT", `/${index}/_doc/1`, { theirs: true });
    await expect(put(store, "a", numbered("t", 1))).rejects.toThrow(
      /holds something other than Quoth's store/,
    );
    expect(await entries()).toBe(1);
  });

  it("lists more records than one search can reach", async () => {
    const { index, store } = await openPair();
    await store.putRecord("feedback", { id: "first" });
    const lines = Array.from({ length: 10_100 }, (_, i) => {
      const source = { kind: "feedback", id: `r${i}`, json: JSON.stringify({ id: `r${i}` }) };
      return `{"index":{}}\n${JSON.stringify(source)}\n`;
    });
    const headers = { "content-type": "application/x-ndjson" };
    await fetch(`${NODES[0].url}/${index}/_bulk?refresh`, { method: "POST", headers, body: lines.join("") });
    expect(new Set((await store.records("feedback")).map(({ id }) => id)).size).toBe(10_101);
  });
});

describe("versions", () => {
  it("searches in three round trips, beside another writer's draft too", async () => {
    const { proxy, store, other, entries } = await openPair();
    await put(other, "a", numbered("t", 3, "garden"));
    await drafted(other, "a", numbered("t", 3, "draft"));
    await entries();
    proxy.requests.length = 0;
    expect((await store.termStatistics(["gardn"], ["gardn"])).corrections.get("gardn")).toBe("garden");
    expect(titlesOf(await candidates(store))).toEqual(titlesOf(numbered("t", 3, "garden")));
    expect(proxy.requests).toHaveLength(3);
  });

  it.each(["_msearch", "_mget"])(
    "gives the new version if it is committed just before the %s",
    async (step) => {
      const { proxy, store, other } = await openPair();
      await put(other, "a", numbered("t", 3, "old"));
      const next = numbered("t", 4, "new");
      const draft = await drafted(other, "a", next);
      await store.termStatistics([], []);
      proxy.intercept = async ({ url }, forward) => {
        if (!url.includes(step)) return forward();
        proxy.intercept = undefined;
        await draft.commit(documentOf("a", next));
        return forward();
      };
      expect(titlesOf(await candidates(store))).toEqual(titlesOf(next));
    },
  );

  it("brings back no entry of a document that is removed just before its vectors are written", async () => {
    const { proxy, store, other, entries } = await openPair();
    const [whole] = numbered("t", 1);
    await put(store, "a", [{ ...whole, hash: unfinishedHash(whole.hash), passages: [] }]);
    proxy.intercept = async ({ url }, forward) => {
      if (!url.includes("_bulk")) return forward();
      proxy.intercept = undefined;
      await other.removeDocument("a");
      return forward();
    };
    await store.fillThreads([{ ...whole, position: 0, document: { id: "a" } }]);
    expect([proxy.intercept, await entries()]).toEqual([undefined, 0]);
  });

  it("commits once when the reply to the commit is lost", async () => {
    const { proxy, store, other, entries } = await openPair();
    await put(store, "a", numbered("t", 3, "old"));
    proxy.intercept = async (request, forward) => {
      const reply = await forward();
      if (!isCommit(request)) return reply;
      proxy.intercept = undefined;
    };
    await put(store, "a", numbered("t", 2, "new"));
    expect(proxy.intercept).toBeUndefined();
    expect(titlesOf(await candidates(other))).toEqual(["new 0", "new 1"]);
    expect(await entries()).toBe(3);
  });

  it("keeps a version whose commit was stored but seemed to fail", async () => {
    const { proxy, store, other } = await openPair();
    const threads = numbered("t", 2);
    const draft = await drafted(store, "a", threads);
    proxy.intercept = async (request, forward) => {
      const reply = await forward();
      return isCommit(request) ? failure(400, "proxy_exception") : reply;
    };
    await expect(draft.commit(documentOf("a", threads))).rejects.toThrow(/proxy_exception/);
    await draft.discard();
    expect(titlesOf(await candidates(other))).toEqual(titlesOf(threads));
  });

  it("clears an abandoned draft, and refuses its commit if its writer wakes", async () => {
    const { store, other, entries } = await openPair();
    await put(store, "a", numbered("t", 2, "old"));
    const draft = await drafted(store, "a", numbered("t", 5, "new"));
    await other.prepare();
    expect(await entries()).toBe(8);
    outliveLease();
    await other.prepare();
    expect(await entries()).toBe(3);

    await draft.add([indexed("late", "late")]);
    expect(await entries()).toBe(4);
    expect(titlesOf(await candidates(other))).toEqual(["old 0", "old 1"]);
    await expect(draft.commit(documentOf("a", []))).rejects.toMatchObject({ code: "unavailable" });
    await draft.discard();
    expect(await entries()).toBe(3);
  });

  it("hides and later clears the old version that a writer left after its commit", async () => {
    const warnings = [];
    const { proxy, store, other, entries } = await openPair((one) => warnings.push(one));
    await put(store, "a", numbered("t", 3, "old"));
    proxy.intercept = ({ body }, forward) =>
      body.includes('{"delete"') ? failure(400, "injected") : forward();
    await put(store, "a", numbered("t", 1, "new"));
    expect(warnings).toEqual([expect.stringMatching(/^Unused entries stay/)]);
    expect([titlesOf(await candidates(other)), await entries()]).toEqual([["new 0"], 5]);
    await other.prepare();
    expect(await entries()).toBe(2);
    await other.removeDocument("a");
    expect(await entries()).toBe(0);
  });
});
