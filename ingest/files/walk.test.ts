import { chmodSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { listFiles } from "./walk.ts";

function folderWith(...paths) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "quoth-walk-")));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const path of paths) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), "text");
  }
  return folder;
}

describe("listFiles", () => {
  it("lists a folder in order, without hidden files, packages and the store", async () => {
    const names = [
      "b.txt",
      "año 1/é.txt",
      ".git/x",
      ".hidden",
      "node_modules/x",
      "store/x",
      "~$a.docx",
      "p.html",
      "p_files/ad.html",
    ];
    const root = join(folderWith(...names.map((name) => `docs/${name}`)), "docs");
    expect(
      await listFiles(`${root}/`, { exclude: [join(root, "store"), join(root, "absent")] }),
    ).toMatchObject({
      root,
      files: ["año 1/é.txt", "b.txt", "p.html"].map((name) => ({
        path: join(root, name),
        source: `docs/${name}`,
        named: false,
      })),
      passedOver: [{ source: "docs/p_files" }, { source: "docs/~$a.docx" }],
      unreadable: [],
    });
  });

  it("names a file by itself, and a missing path as missing", async () => {
    const path = join(folderWith(".a.txt"), ".a.txt");
    expect((await listFiles(path, { exclude: [] })).files).toEqual([{ path, source: ".a.txt", named: true }]);
    await expect(listFiles(`${path}x`, { exclude: [] })).rejects.toMatchObject({ code: "not_found" });
  });

  it("follows links, but not in loops or to what it has", async () => {
    const root = join(folderWith("docs/z.txt", "other/b.txt"), "docs");
    const links = {
      again: "z.txt",
      here: ".",
      up: "..",
      self: "self",
      out: "../other",
      "out/back": "../docs",
      gone: "nothing",
    };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(root, name));
    expect(await listFiles(root, { exclude: [] })).toMatchObject({
      files: [{ source: "docs/out/b.txt", path: join(root, "out/b.txt") }, { source: "docs/z.txt" }],
      passedOver: [{ source: "docs/gone", reason: "a link to nothing" }],
      unreadable: [],
    });
  });

  // Permissions do not bind the superuser.
  it.runIf(process.getuid?.())("reports a folder that it may not list", async () => {
    const root = join(folderWith("docs/shut/a.txt"), "docs");
    chmodSync(join(root, "shut"), 0);
    const { unreadable } = await listFiles(root, { exclude: [] });
    chmodSync(join(root, "shut"), 0o700);
    expect(unreadable).toEqual([
      { path: join(root, "shut"), source: "docs/shut", reason: "permission is denied" },
    ]);
  });
});
