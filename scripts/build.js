import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { buildTypes } from "./build-types.js";
import { buildWeb } from "./build-web.js";
import { buildStamp, ROOT } from "./freshness.js";
import { bundledLicences } from "./licences.js";

const DIST = join(ROOT, "dist");
const { dependencies, optionalDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/**
 * transformers.js imports an image library and a browser runtime that Quoth never calls.
 * @type {import("esbuild").Plugin}
 */
const withoutUnusedRuntimes = {
  name: "without-unused-runtimes",
  setup(bundler) {
    bundler.onResolve({ filter: /^(sharp|onnxruntime-web)$/ }, ({ path }) => ({ path, namespace: "empty" }));
    bundler.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "export default {};" }));
  },
};

rmSync(DIST, { recursive: true, force: true });
// Development packages are bundled: those that the product uses install only with this checkout's settings.
const { metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints: {
    cli: "app/cli/main.ts",
    library: "app/library/open-quoth.ts",
    "embedding-worker": "models/pool/worker.ts",
    "upload-form-worker": "app/server/routes/upload-form-worker.ts",
    "indexing-process": "app/background/indexing-process.ts",
  },
  outdir: DIST,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: Object.keys({ ...dependencies, ...optionalDependencies }),
  plugins: [withoutUnusedRuntimes],
  metafile: true,
  logLevel: "warning",
});
buildTypes("app/library/open-quoth.ts", join(DIST, "types"));
chmodSync(join(DIST, "cli.js"), 0o755);
writeFileSync(join(DIST, "LICENSES.txt"), bundledLicences([metafile, ...(await buildWeb())]));
buildStamp.write();
