import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith } from "../../../testing/workspace.ts";
import { fileOnDisk } from "../../files/document-file.ts";
import { failureOf, readDocument, threadsOf } from "../testing/read-file.ts";

const postsOf = (threads) => threads.flatMap(({ answers }) => answers);
const sections = async (...file) =>
  postsOf(await threadsOf(...file)).map(({ headings, body }) => [headings.join("/"), body]);
const bodyOf = async (markdown) =>
  postsOf(await threadsOf("a.md", `# Oven\n\n${markdown}`))
    .map(({ body }) => body.replace(/\n{2,}/g, "\n\n"))
    .join("\n");

describe("a page", () => {
  it.each([
    ["a.md", "# Oven\n\n## Care\n\nWipe it.\n\n### Door\n\nLift it off."],
    ["a.mdx", "---\ntitle: Oven\n---\nimport X from 'x';\n\n## Care\n\nWipe it.\n\n### Door\n\nLift it off."],
    ["a.html", "<title>Oven - Shop</title><h1>Oven</h1><h2>Care</h2><p>Wipe it.<h3>Door</h3><p>Lift it off."],
    ["a.rst", "Oven\n====\n\nCare\n----\n\nWipe it.\n\nDoor\n~~~~\n\nLift it off."],
    ["a.adoc", "= Oven\n\n== Care\n\nWipe it.\n\n=== Door\n\nLift it off."],
  ])("is one article, whose sections keep their headings: %s", async (name, text) => {
    expect(await threadsOf(name, text)).toHaveLength(1);
    expect(await sections(name, text)).toEqual([
      ["Oven/Care", "Wipe it."],
      ["Oven/Care/Door", "Lift it off."],
    ]);
  });

  it("takes its title from the second heading, where the first is only a banner", async () => {
    expect(await sections("a.md", "# Acme\n\n# Oven\n\nWipe it.")).toEqual([["Oven", "Wipe it."]]);
  });

  it("is several articles if it is long, cut at its highest headings", async () => {
    const setting = (n) => `## KNOB_${n}\n\nTurns part ${n}.\n\n### Default\n\nOff.\n`;
    const threads = await threadsOf(
      "a.md",
      `# Settings\n\n${Array.from({ length: 90 }, (_, n) => setting(n)).join("\n")}`,
    );
    expect(threads).toHaveLength(90);
    expect([threads[7].title, threads[7].answers[1].headings]).toEqual([
      "KNOB_7",
      ["Settings", "KNOB_7", "Default"],
    ]);
  });

  it("gives a FAQ's questions the headings above them", async () => {
    const [, second] = await threadsOf(
      "a.md",
      "# Pool\n## Adults\n### Is it deep?\nYes.\n## Toddlers\n### Is it deep?\nNo.",
    );
    expect([second.title, second.answers[0].headings]).toEqual(["Is it deep?", ["Pool", "Toddlers"]]);
  });

  it.each([
    ["a.md", '# Set-up\n\n=== "BSD"\n\n    Use pkg.\n\n=== "Haiku"\n\n    Use pkgman.\n\nThen log in.'],
    [
      "a.mdx",
      '# Set-up\n\n<Tabs>\n<TabItem label="BSD">\nUse pkg.\n</TabItem>\n<TabItem label="Haiku">\nUse pkgman.\n</TabItem>\n</Tabs>\n\nThen log in.',
    ],
    [
      "a.rst",
      "Set-up\n======\n\n.. tab:: BSD\n\n   Use pkg.\n\n.. tab:: Haiku\n\n   Use pkgman.\n\nThen log in.",
    ],
    [
      "a.html",
      "<h1>Set-up</h1><div><ul><li role=tab>BSD<li role=tab>Haiku</ul><div><div role=tabpanel>Use pkg.</div><div role=tabpanel hidden>Use pkgman.</div></div></div><p>Then log in.",
    ],
  ])("takes a tab's label for a heading: %s", async (name, text) => {
    expect(await sections(name, text)).toEqual([
      ["Set-up/BSD", "Use pkg."],
      ["Set-up/Haiku", "Use pkgman."],
      ["Set-up", "Then log in."],
    ]);
  });

  it("gives each piece of a long table the header", async () => {
    const rows = Array.from({ length: 600 }, (_, n) => `| Stop ${n} | ${n} min |`);
    const posts = postsOf(
      await threadsOf("a.md", ["# Bus", "", "| Stop | Ride |", "|---|---|", ...rows].join("\n")),
    );
    expect(posts.length).toBeGreaterThan(2);
    for (const { body } of posts) expect(body).toMatch(/^\| Stop \| Ride \|\n\|---\|---\|\n\| Stop \d/);
  });
});

describe("Markdown reads as its site shows it", () => {
  it.each([
    [
      "`grill`\n:   Heats from above.\n\n    Keep the door ajar.",
      "`grill`\n\nHeats from above.\n\nKeep the door ajar.",
    ],
    ["!!! warning\n\n    The tray is hot.", "**Warning:**\n\nThe tray is hot."],
    ["!!! tip Before you start\n    Take the tray out.", "Before you start\n\nTake the tray out."],
    [
      "It heats fast.[^a] Use `x[^a]`.\n\n[^a]: In four\n    minutes.",
      "It heats fast. (In four minutes.) Use `x[^a]`.",
    ],
    ["Model k2\\.large \\(built\\-in\\) takes `a\\.b`\\.", "Model k2.large (built-in) takes `a\\.b`."],
    ["1\\. is no list", "1\\. is no list"],
  ])("%j", async (markdown, shown) => {
    expect(await bodyOf(markdown)).toBe(shown);
  });

  it("in its headings", async () => {
    expect(await sections("a.md", "# _Slow_ baking\n## __init__ {#start}\nText.")).toEqual([
      ["Slow baking/__init__", "Text."],
    ]);
  });

  it.each([
    "---\ntitle: 'Oven: care'\ntags:\n  - heat\n  - Glass\n---",
    "--- \ntitle: 'Oven: care' \ntags: [heat, Glass] \n--- ",
    '+++\ntitle = "Oven: care"\ntags = ["heat", "Glass"]\n+++',
  ])("with the title and tags of %j", async (matter) => {
    expect(await threadsOf("a.md", `${matter}\nWipe it.`)).toMatchObject([
      { title: "Oven: care", tags: ["heat", "Glass"] },
    ]);
  });

  it("and not at all if it is a draft", async () => {
    expect(await failureOf("a.md", "---\ndraft: true\n---\nSoon.")).toMatch(
      /^unsupported_file: a.md is a draft/,
    );
  });
});

describe("an include", () => {
  const page = (name) => `# Oven\n\n--8<-- "${name}"\n\nThe end.`;
  async function read(name, source = "docs/guide/oven.md") {
    const root = folderWith({
      "secret.md": "Hush.",
      "docs/.env": "Hush.",
      "docs/parts/fuse.md": "The fuse\nis 16 A.",
      "docs/guide/oven.md": page(name),
    });
    symlinkSync(join(root, "secret.md"), join(root, "docs/parts/link.md"));
    return readDocument(await fileOnDisk(join(root, "docs/guide/oven.md"), source));
  }

  it.each(["../parts/fuse.md", "parts/fuse.md", "docs/parts/fuse.md"])(
    "of %s is read in its place",
    async (name) => {
      expect(postsOf((await read(name)).threads)).toMatchObject([
        { body: "The fuse\nis 16 A.\n\nThe end.", startLine: 3, endLine: 5 },
      ]);
    },
  );

  it.each(["../../secret.md", "secret.md", ".env", "parts/link.md"])(
    "of %s is left out, with a warning",
    async (name) => {
      const { threads, warnings } = await read(name);
      expect([postsOf(threads)[0].body, warnings]).toEqual(["The end.", [expect.stringContaining(name)]]);
    },
  );

  it("is never followed from an upload, or from a file that was named alone", async () => {
    expect(await bodyOf(page("package.json"))).not.toContain("quoth");
    expect(postsOf((await read("../parts/fuse.md", "oven.md")).threads)[0].body).toBe("The end.");
  });
});

it.each([
  [
    "a/oven.md",
    "# Oven\n## Door & seal\nSee [fuses](../fuse.md#size).",
    "a/oven/#door--seal",
    "https://x.example/help/fuse/#size",
  ],
  ["a/index.md", "# Oven\n## Door {#flap}\nSee [it](#oven).", "a/#flap", "https://x.example/help/a/#oven"],
  [
    "a/oven.md",
    "---\nslug: /stove\n---\n## Door\n![plan](p.png)",
    "stove#door",
    "https://x.example/help/a/p.png",
  ],
  ["a/oven.rst", "Oven\n====\n\nDoor & seal\n-----------\n\nText.", "a/oven.html#door-seal", "Text."],
  [
    "a/oven.html",
    '<h1>Oven</h1><h2 id="d">Door</h2><p>See <a href="fuse.html">fuses</a>.',
    "a/oven.html#d",
    "https://x.example/help/a/fuse.html",
  ],
])("a published %s links to its heading", async (name, text, url, link) => {
  const [post] = postsOf(
    await threadsOf(`docs/${name}`, text, { address: `https://x.example/help/${name}` }),
  );
  expect([post.url, post.body]).toEqual([`https://x.example/help/${url}`, expect.stringContaining(link)]);
});
