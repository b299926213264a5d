import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./freshness.js";

/**
 * The licence texts of the packages whose code is in a bundle.
 * @param {import("esbuild").Metafile[]} bundles
 * @returns {string}
 */
export function bundledLicences(bundles) {
  const inputs = bundles.flatMap((bundle) => Object.keys(bundle.inputs));
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  return [...folders]
    .map((folder) => join(ROOT, folder))
    .filter((folder) => existsSync(folder))
    .sort()
    .map((folder) => {
      const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
      const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
      return [
        `${name} ${version} (${license})`,
        ...files.map((file) => readFileSync(join(folder, file), "utf8")),
      ].join("\n\n");
    })
    .join(`\n\n${"-".repeat(80)}\n\n`);
}
