import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, runQuoth, write } from "../../../testing/workspace.ts";

const PNG = Buffer.from("89504e470d0a1a0a0000000d49484452", "hex");

test("a folder of pages is published, thinned out, and kept in step with its includes and drafts", async () => {
  const docs = folderWith({
    "kiln.md": '# Kiln\n\n## Firing\n\n--8<-- "_parts/heat.md"',
    "glaze.md": "# Glaze\n\nStir it well.",
    "_parts/heat.md": "Fire stoneware at 1,200 degrees.",
    "notes/deep/plan.tmp.md": "Private plans.",
    ...{ "a.png": PNG, "b.png": PNG, "c.png": PNG },
  });
  const data = ["--data", join(folderWith(), "store")];
  const ingest = (...flags) =>
    runQuoth(["ingest", docs, ...data, "--exclude", "_parts/", "--exclude", "*.tmp.md", ...flags]);
  const hits = async () =>
    JSON.parse((await runQuoth(["search", "kiln firing", "--json", ...data])).stdout).hits;

  const { stdout, stderr } = await ingest("--base-url", "https://example.org/help");
  expect(stdout).toContain("2 added");
  expect(stderr.match(/^Passed over.*/gm)).toEqual([expect.stringContaining("3 pictures")]);

  write(join(docs, "_parts/heat.md"), "Fire stoneware at 1,260 degrees.");
  write(join(docs, "glaze.md"), "---\ndraft: true\n---\n# Glaze\n\nStir it well.");
  expect(await ingest()).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("1 changed, 1 removed"),
    stderr: expect.stringContaining("1 draft"),
  });
  expect(await hits()).toMatchObject([
    { text: "Fire stoneware at 1,260 degrees.", url: "https://example.org/help/kiln/#firing" },
  ]);
});

test("a base URL that is no web address is refused", async () => {
  const { status, stderr } = await runQuoth(["ingest", ".", "--base-url", "javascript:alert(1)"]);
  expect([status > 0, stderr]).toEqual([true, expect.stringContaining("must be a web address")]);
});
