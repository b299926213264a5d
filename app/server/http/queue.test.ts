import { expect, test } from "vitest";
import { createQueue } from "./queue.ts";

const staying = () => new AbortController().signal;

test("work starts in order, and the event loop turns between one piece and the next", async () => {
  const queue = createQueue({ atOnce: 8, maxWaiting: 8 });
  const order = [];
  const work = (name) => async () => {
    order.push(name);
    setImmediate(() => order.push("turn"));
  };
  await Promise.all(["a", "b", "c"].map((name) => queue(staying(), work(name))));
  expect(order.join(" ")).toMatch(/^a (turn )?b turn (turn )?c$/);
});

test("a failure and a client that leaves both give up their place", async () => {
  const queue = createQueue({ atOnce: 1, maxWaiting: 1 });
  const leaving = new AbortController();
  const failed = queue(staying(), () => Promise.reject(new Error("broken")));
  const left = queue(leaving.signal, async () => "never");
  const refused = queue(staying(), async () => "never");
  leaving.abort();
  const results = await Promise.allSettled([failed, left, refused, queue(staying(), async () => "done")]);
  expect(results).toMatchObject([
    { reason: { message: "broken" } },
    { reason: { name: "AbortError" } },
    { reason: { code: "busy" } },
    { value: "done" },
  ]);
});
