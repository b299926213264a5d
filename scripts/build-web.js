import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "./freshness.js";

const ENTRIES = ["main.tsx", "styles/page.css", "favicon.svg"];

/**
 * Builds the page into `dist/web/`. An asset's name holds a hash of its content, so it can be cached for good.
 * @returns {Promise<import("esbuild").Metafile[]>}
 */
export async function buildWeb() {
  const folder = join(ROOT, "dist", "web");
  rmSync(folder, { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ENTRIES.map((entry) => `app/web/${entry}`),
    outdir: join(folder, "assets"),
    entryNames: "[name]-[hash]",
    chunkNames: "[name]-[hash]",
    loader: { ".svg": "copy" },
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    target: ["chrome123", "firefox121", "safari17.5"],
    metafile: true,
    logLevel: "warning",
  });

  let page = readFileSync(join(ROOT, "app", "web", "index.html"), "utf8");
  for (const entry of ENTRIES) {
    const [output] =
      Object.entries(metafile.outputs).find(([, { inputs }]) => `app/web/${entry}` in inputs) ?? [];
    if (!output) throw new Error(`The build made nothing of app/web/${entry}.`);
    page = page.replace(`"${entry}"`, `"assets/${basename(output)}"`);
  }
  writeFileSync(join(folder, "index.html"), page);
  return [metafile];
}
