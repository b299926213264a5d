import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { folderWith, IS_POSIX, write } from "../../testing/workspace.ts";
import { watchPaths } from "./watch.ts";

vi.mock("node:fs", async (original) => {
  const real = await original();
  return { ...real, watch: vi.fn(real.watch) };
});

const PATIENCE = { timeout: 100_000 };

async function watching(paths, exclude = folderWith()) {
  const [sync, warn] = [vi.fn(async () => {}), vi.fn()];
  const watcher = await watchPaths({ paths, exclude, sync, warn });
  onTestFinished(() => watcher.close());
  async function expectSync(change) {
    sync.mockClear();
    change();
    await vi.waitFor(() => expect(sync).toHaveBeenCalled(), PATIENCE);
  }
  return { warn, expectSync };
}

test.runIf(IS_POSIX)("follows new folders, links, and a folder that takes another's place", async () => {
  const outside = folderWith({ "linked/a.md": "A" });
  const root = join(folderWith({ "docs/a.md": "A", "next/a.md": "A" }), "docs");
  fs.symlinkSync(join(outside, "linked"), join(root, "link"));
  const { expectSync } = await watching([root]);
  await expectSync(() => write(join(outside, "linked", "a.md"), "B"));
  await expectSync(() => write(join(root, "new", "deep", "a.md"), "A"));
  await expectSync(() => write(join(root, "new", "deep", "a.md"), "B"));
  await expectSync(() => {
    fs.rmSync(root, { recursive: true });
    fs.renameSync(join(root, "..", "next"), root);
  });
  await expectSync(() => write(join(root, "a.md"), "B"));
});

test("running out of watches names the way out: it fails the start, and later it stops nothing", async () => {
  const root = folderWith();
  const runOut = () =>
    fs.watch.mockImplementationOnce(() => {
      throw Object.assign(new Error("no room"), { code: "ENOSPC" });
    });
  runOut();
  await expect(watching([root])).rejects.toThrow(/max_user_watches.*leave out --watch/);

  const { warn, expectSync } = await watching([root]);
  runOut();
  await expectSync(() => write(join(root, "a.md"), "A"));
  expect(warn).toHaveBeenCalledWith(expect.stringMatching(/max_user_watches.*looks every 30 s/));
});

test.runIf(IS_POSIX)("watches 20,000 files in 200 folders with 64 descriptors", async () => {
  const root = folderWith();
  for (let folder = 0; folder < 200; folder++) {
    fs.mkdirSync(join(root, `${folder}`));
    for (let file = 0; file < 100; file++) fs.writeFileSync(join(root, `${folder}`, `${file}.md`), "");
  }
  const script = `
    const { watchPaths } = await import(${JSON.stringify(pathToFileURL(join(import.meta.dirname, "watch.ts")))});
    const sync = async () => (console.log("synced"), void watcher.close());
    const watcher = await watchPaths({ paths: [process.argv[1]], exclude: "none", sync, warn: console.log });
    fs.writeFileSync(process.argv[1] + "/199/99.md", "Changed.");`;
  const node = [process.execPath, "--import", "tsx", "--input-type=module", "-e", script, root];
  const { stdout } = await promisify(execFile)("sh", ["-c", 'ulimit -n 64 && exec "$@"', "sh", ...node]);
  expect(stdout).toBe("synced\n");
});
