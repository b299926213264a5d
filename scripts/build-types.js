import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { ROOT } from "./freshness.js";

/** @type {typeof import("typescript")} */
// `import` would first scan the compiler's 9 MB for exports.
const typescript = createRequire(import.meta.url)("typescript");

/**
 * Only the entry's functions are public. Without the others, the imports that they need fall away too.
 * @param {string} source
 */
function withoutFunctions(source) {
  const { statements } = typescript.createSourceFile("module.ts", source, typescript.ScriptTarget.Latest);
  return statements
    .filter((statement) => !typescript.isFunctionDeclaration(statement))
    .map(({ pos, end }) => source.slice(pos, end))
    .join("");
}

/**
 * Writes the declarations of a module, and of those that they import. Each file is converted by itself with no
 * type check, which is quick, and needs the types of its exports to be written out.
 * @param {string} entry
 * @param {string} folder
 */
export function buildTypes(entry, folder) {
  const files = new Set([join(entry)]);
  for (const file of files) {
    const whole = readFileSync(join(ROOT, file), "utf8");
    const source = file === join(entry) ? whole : withoutFunctions(whole);
    const { outputText, diagnostics = [] } = typescript.transpileDeclaration(source, { fileName: file });
    const [fault] = diagnostics;
    if (fault) throw new Error(`${file}: ${typescript.flattenDiagnosticMessageText(fault.messageText, " ")}`);
    const text = outputText.replace(/"(\.[^"]+)\.ts"/g, (_match, path) => {
      files.add(join(dirname(file), `${path}.ts`));
      return `"${path}.js"`;
    });
    const output = join(folder, file.replace(/\.ts$/, ".d.ts"));
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, text);
  }
}
