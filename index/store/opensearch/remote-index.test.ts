import { describe, expect, it, onTestFinished } from "vitest";
import { connect } from "./connection.ts";
import { remoteIndex } from "./remote-index.ts";
import { failure, serve } from "./testing/loopback.ts";

/** An index whose node gives these replies in turn, and then the last one for good. */
async function replying(...replies) {
  const node = await serve(() => (replies.length > 1 ? replies.shift() : replies[0]));
  const connection = connect({ nodes: [node.url] });
  onTestFinished(() => connection.close());
  return { index: remoteIndex(connection, "quoth"), requests: node.requests };
}

const STORED = { status: 201 };
const refused = (status, type) => ({ status, error: { type, reason: "as the test says" } });
const bulk = (...items) => ({ body: { items: items.map((index) => ({ index })) } });
const changes = (...ids) => ids.map((id) => ({ id, source: { id } }));
const searched = (ids, details = {}) => ({
  body: {
    responses: [
      {
        _shards: { total: 2, successful: 2, failed: 0 },
        hits: { hits: ids.map((_id) => ({ _id })) },
        ...details,
      },
    ],
  },
});

describe("a bulk write", () => {
  it("backs off on 429, and sends again only the items that failed", async () => {
    const { index, requests } = await replying(
      failure(429, "circuit_breaking_exception"),
      bulk(
        STORED,
        refused(429, "rejected_execution_exception"),
        refused(503, "unavailable_shards_exception"),
      ),
      bulk(STORED, refused(429, "rejected_execution_exception")),
      bulk(STORED),
    );
    const started = performance.now();
    await index.write(changes("a", "b", "c"));
    expect(performance.now() - started).toBeGreaterThan(150);
    const sent = requests.map(({ body }) => [...body.matchAll(/"_id":"(\w)"/g)].map(([, id]) => id).join(""));
    expect(sent).toEqual(["abc", "abc", "bc", "c"]);
  });

  it.each([
    [
      refused(400, "mapper_parsing_exception"),
      /refused a request \(mapper_parsing_exception: as the test says/,
    ],
    [refused(429, "cluster_block_exception"), /is blocked .* Make room/],
    [refused(403, "security_exception"), /may not do this/],
  ])("fails at once if one item never can pass: %j", async (item, message) => {
    const { index, requests } = await replying(bulk(refused(429, "busy"), item, STORED));
    await expect(index.write(changes("a", "b", "c"))).rejects.toThrow(message);
    expect(requests).toHaveLength(1);
  });

  it("parts large changes into several requests", async () => {
    const { index, requests } = await replying(bulk(STORED));
    await index.write(["a", "b"].map((id) => ({ id, source: { text: "x".repeat(3_000_000) } })));
    expect(requests).toHaveLength(2);
  });
});

describe("a partial reply", () => {
  it.each([
    { _shards: { total: 2, successful: 1, failed: 1 } },
    { _shards: { total: 2, successful: 1, failed: 0 } },
    { timed_out: true },
    refused(503, "search_phase_execution_exception"),
  ])("to a search is never taken for a whole one: %j", async (fault) => {
    const { index } = await replying(searched(["a"], fault), searched(["a", "b"]));
    expect((await index.search([{}]))[0].hits.hits).toHaveLength(2);
  });

  it("that lasts makes the store unavailable", async () => {
    const { index } = await replying(searched(["a"], { _shards: { total: 2, successful: 1, failed: 1 } }));
    await expect(index.search([{}], { pace: "health" })).rejects.toMatchObject({
      code: "unavailable",
      message: expect.stringMatching(/^Some shards/),
    });
  });

  it("to a get is not taken for a missing entry", async () => {
    const docs = (one) => ({ body: { docs: [{ _id: "a", ...one }] } });
    const { index } = await replying(
      docs({ error: { type: "no_shard_available_action_exception" } }),
      docs({ found: true }),
    );
    expect(await index.get([{ id: "a" }])).toMatchObject([{ _id: "a" }]);
  });

  it("to a refresh is followed by another refresh", async () => {
    const shards = (failed) => ({ body: { _shards: { total: 4, successful: 2, failed } } });
    const { index, requests } = await replying(shards(1), shards(0));
    await index.refresh();
    expect(requests).toHaveLength(2);
  });
});
