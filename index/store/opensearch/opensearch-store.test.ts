import { join } from "node:path";
import { inspect } from "node:util";
import { describe, expect, it, onTestFinished } from "vitest";
import { folderWith, runQuoth } from "../../../testing/workspace.ts";
import { openOpenSearchStore } from "./opensearch-store.ts";
import { HAS_OPENSSL, privateCa } from "./testing/certificates.ts";
import { failure, serve } from "./testing/loopback.ts";

const PASSWORD = "s3cret/ö:@%";
const BASIC = Buffer.from(`ann:${PASSWORD}`).toString("base64");
const NO_INDEX = failure(404, "index_not_found_exception");

/** A node that holds no index. */
function emptyNode({ url }) {
  return url.includes("_msearch") ? { body: { responses: [NO_INDEX.body] } } : NO_INDEX;
}

async function open(node, settings = {}) {
  const store = await openOpenSearchStore({ url: `${node.url}/quoth`, warn() {}, ...settings });
  onTestFinished(() => store.close());
  return store;
}

describe("credentials", () => {
  const guarded = (request) =>
    request.headers.authorization === `Basic ${BASIC}`
      ? emptyNode(request)
      : { status: 401, body: "Unauthorized" };

  it("are taken from the settings or the address, and reach every node", async () => {
    const [first, second] = [await serve(guarded), await serve(guarded)];
    const url = `${first.url.replace("//", `//ann:${encodeURIComponent(PASSWORD)}@`)}/search/quoth/`;
    for (const settings of [{ user: "ann", password: PASSWORD }, { url }]) {
      const store = await open(first, { ...settings, nodes: [second.url] });
      expect((await store.totals()).documents).toBe(0);
    }
    expect(second.requests.map(({ url }) => url)).toEqual(["/quoth/_msearch", "/search/quoth/_msearch"]);
  });

  it("stand in no output, even with debugging on", async () => {
    const node = await serve(() => ({ status: 401, body: "Unauthorized" }));
    const store = `${node.url.replace("//", `//ann:${encodeURIComponent(PASSWORD)}@`)}/quoth`;
    const env = { QUOTH_DEBUG: "1", DEBUG: "opensearch" };
    const { status, stdout, stderr } = await runQuoth(["status", "--store", store], { env });
    expect([status, node.requests.length]).toEqual([1, 1]);
    expect(stderr).toContain("wants another user or password");
    for (const secret of ["s3cret", BASIC]) expect(stdout + stderr).not.toContain(secret);
  });
});

describe("wrong settings", () => {
  it.each([
    [(url) => ({ url: url.replace("http://", "ann:s3cret@") }), /Write --store as/],
    [(url) => ({ url: `${url.replace("//", "//ann:s3cret#@")}/quoth` }), /Write --store as/],
    [(url) => ({ url }), /name of an index/],
    [(url) => ({ url: `${url}/Quoth` }), /name of an index/],
    [(url) => ({ url: `${url}/logs-*` }), /name of an index/],
    [(url) => ({ url: `${url}/_all` }), /name of an index/],
    [() => ({ nodes: ["second"] }), /each of --store-nodes/],
    [(url) => ({ nodes: [url.replace("http", "https")] }), /mix http and https/],
    [() => ({ password: "s3cret" }), /user and password together/],
    [() => ({ ca: "ca.pem" }), /is for TLS/],
    [
      (url) => ({ url: `${url.replace("http", "https")}/quoth`, ca: join(folderWith(), "no") }),
      /Cannot read/,
    ],
    [
      (url) => ({ url: `${url.replace("http", "https")}/quoth`, ca: join(folderWith({ a: "" }), "a") }),
      /no cert/,
    ],
  ])("are refused before anything is sent: %#", async (settings, message) => {
    const node = await serve(emptyNode);
    const error = await open(node, settings(node.url)).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: "invalid_request", message: expect.stringMatching(message) });
    expect(inspect(error)).not.toContain("s3cret");
    expect(node.requests).toEqual([]);
  });
});

describe("TLS", () => {
  it.runIf(HAS_OPENSSL)("trusts a private CA only when it is named", async () => {
    const { ca, tls } = privateCa();
    const node = await serve(emptyNode, tls);
    await expect(open(node)).rejects.toThrow(/certificate is not trusted .* --store-ca/);
    expect(node.requests).toEqual([]);
    expect((await (await open(node, { ca })).totals()).documents).toBe(0);
  });

  it("names a node that does not speak it", async () => {
    const { url } = await serve(emptyNode);
    await expect(open({ url: url.replace("http", "https") })).rejects.toThrow(/does not speak TLS/);
  });
});

describe("a server that Quoth cannot use", () => {
  const described = (_meta) => ({ body: { quoth: { mappings: { _meta } } } });

  it.each([
    [described(undefined), /holds something other than Quoth's store/],
    [described({ quoth: { role: "store", format: 4 } }), /made by a newer Quoth \(format 4/],
    [{ body: "<h1>Welcome</h1>" }, /does not answer as OpenSearch does/],
    [{ body: { welcome: true } }, /does not answer as OpenSearch does/],
    [{ status: 404, body: { error: "not found" } }, /does not answer as OpenSearch does/],
  ])("is named: %j", async (reply, message) => {
    await expect(open(await serve(() => reply))).rejects.toMatchObject({
      code: "bad_store",
      message: expect.stringMatching(message),
    });
  });

  it("is named if it lacks the k-NN plugin", async () => {
    const unknown = failure(400, "settings_exception", "unknown setting [index.knn] please check");
    const store = await open(
      await serve((request) => (request.method === "PUT" ? unknown : emptyNode(request))),
    );
    await expect(store.putRecord("feedback", { id: "a" })).rejects.toThrow(/lacks the k-NN plugin/);
  });
});

describe("nodes that fail", () => {
  it("are passed over, and when all are down the store is unavailable until one is back", async () => {
    const up = [false, true];
    const nodes = await Promise.all(up.map((_, i) => serve((request) => up[i] && emptyNode(request))));
    const store = await open(nodes[0], { nodes: [nodes[1].url] });
    expect((await store.totals()).documents).toBe(0);
    up[1] = false;
    await expect(store.totals()).rejects.toMatchObject({
      code: "unavailable",
      message: expect.stringMatching(/^Cannot reach the OpenSearch cluster/),
    });
    up[0] = true;
    expect((await store.totals()).documents).toBe(0);
  });
});
