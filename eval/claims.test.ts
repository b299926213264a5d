import { join } from "node:path";
import { expect, it } from "vitest";
import { embedder } from "../answer/generation/testing/evidence.ts";
import { packagePath } from "../core/package-path.ts";
import { folderWith, thread } from "../testing/workspace.ts";
import { scoreClaims } from "./claims.ts";

const scoreIn = (folder) =>
  scoreClaims({
    claimsFile: join(folder, "claims.jsonl"),
    threadsFile: join(folder, "threads.jsonl"),
    embedder,
  });

const TRUE = "The default port is 8125.";
const THREADS = ["a", "b"].map((id) => thread(id, "Port 9000", "Is it 9000?", "Nothing here.", TRUE));
const claim = (id, answer, kind, sentence) => ({ thread: id, answer, kind, sentence });

it("scores each kind and each half against the cited answer alone", async () => {
  const claims = [
    claim("b", 1, "number", "The default port is 9000."),
    claim("a", 1, "faithful", TRUE),
    claim("b", 0, "faithful", TRUE),
  ];
  expect(await scoreIn(folderWith({ "threads.jsonl": THREADS, "claims.jsonl": claims }))).toMatchObject({
    all: { faithful: { claims: 2, kept: 0.5 }, kinds: { number: { claims: 1, dropped: 1 } } },
    tuning: { faithful: { claims: 1, kept: 1 }, unfaithful: { claims: 0 } },
    heldOut: { faithful: { claims: 1, kept: 0 }, unfaithful: { claims: 1, dropped: 1 } },
  });
});

it.each([
  [[], /holds no claims/],
  [[claim("a", 2, "faithful", TRUE)], /answer 2 of thread a/],
  [[{ thread: "a" }], /line 1/],
])("refuses the claims %j", async (claims, message) => {
  await expect(scoreIn(folderWith({ "threads.jsonl": THREADS, "claims.jsonl": claims }))).rejects.toThrow(
    message,
  );
});

it("guards the check's quality on text of other subjects", async () => {
  const { all } = await scoreIn(packagePath("answer", "generation", "testing", "fixtures"));
  expect(all.faithful.kept).toBeGreaterThan(0.88);
  expect(all.unfaithful.dropped).toBeGreaterThan(0.86);
});
