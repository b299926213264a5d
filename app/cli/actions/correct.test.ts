import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, runQuoth, write } from "../../../testing/workspace.ts";

const PAGE = `Why does my loop never end? - c

I count down with an unsigned variable and test it against zero. What is wrong?

An unsigned value is never below zero, so the test always holds.
Compile with warnings, and the compiler tells you.

Related

How do I print a size?

Which format goes with size_t?
Use the z modifier.
`;

test("corrections overrule the cuts, travel to another store, and are not applied to a changed page", async () => {
  const cwd = folderWith({ "page.txt": PAGE });
  const run = (...parameters) => runQuoth(parameters, { cwd });
  const answerLines = async (...flags) =>
    JSON.parse((await run("inspect", "page.txt", "--json", ...flags)).stdout).threads[0].answers.map(
      ({ startLine }) => startLine,
    );
  await run("ingest", "page.txt");
  expect(await answerLines()).toEqual([5]);

  expect((await run("correct", "page.txt", "--split", "2")).status).toBe(2);
  await run("correct", "page.txt", "--split", "6");
  expect((await run("inspect", "page.txt")).stdout).toMatch(/answer +6-6 +Compile[^]*with your corrections/);
  expect(JSON.parse((await run("search", "compile with warnings", "--json")).stdout).hits[0]).toMatchObject({
    startLine: 6,
    endLine: 6,
  });

  await run("corrections", "export", "cuts.json");
  expect(readFileSync(join(cwd, "cuts.json"), "utf8")).not.toContain(cwd);
  await run("corrections", "import", "cuts.json", "--data", "other");
  expect(await answerLines("--data", "other")).toEqual([5, 6]);

  write(join(cwd, "page.txt"), PAGE.replace("Compile", "Build"));
  expect((await run("ingest", "page.txt")).stderr).toMatch(
    /page\.txt has changed since its cuts were corrected/,
  );
  expect(await answerLines()).toEqual([5]);
  await run("correct", "page.txt", "--reset");
  expect((await run("inspect", "page.txt")).stderr).toBe("");
});
