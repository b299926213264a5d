import { readFileSync } from "node:fs";
import { digest } from "../core/digest.ts";
import { packagePath } from "../core/package-path.ts";

const WEIGHTS = ["reader/model.onnx", "ranking.json", "lexicon.bin", "synonyms.json"].map(
  (name) => `models/weights/${name}`,
);
/** The code that makes the verdict's signals. */
const CODE = [
  ...["retrieval", "read-posts", "windows", "missing-words"].map((name) => `answer/reading/${name}.ts`),
  ...["thread-signals", "matching"].map((name) => `search/${name}.ts`),
  "models/reader/encoding.ts",
  "text/terms.ts",
];

/** Changes whenever the verdict's weights need to be fitted again. Comments, imports and layout do not count. */
export function verdictInputs(): string {
  const code = CODE.map((path) =>
    readFileSync(packagePath(path), "utf8").replace(/\/\*\*[^]*?\*\/|^\s*\/\/.*|^import [^;]*;|[\s,]/gm, ""),
  );
  return digest(
    16,
    code,
    WEIGHTS.map((path) => readFileSync(packagePath(path), "base64")),
  );
}
