import { readFileSync, writeFileSync } from "node:fs";
import { packagePath } from "../core/package-path.ts";

export function weightsPath(file: string): string {
  return packagePath("models", "weights", file);
}

/** Gives a function that reads `models/weights/NAME.json` when it is first called. */
export function lazyWeights<Weights>(name: string): () => Weights {
  let weights: Weights | undefined;
  return () => (weights ??= JSON.parse(readFileSync(weightsPath(`${name}.json`), "utf8")) as Weights);
}

/** For `training/`. `madeBy` names the script and the data. Each field gets a line, so that a diff can be read. */
export function writeWeights(name: string, madeBy: string, weights: object): void {
  const fields = Object.entries({ madeBy, ...weights }).map(
    ([field, value]) => `  ${JSON.stringify(field)}: ${JSON.stringify(value)}`,
  );
  writeFileSync(weightsPath(`${name}.json`), `{\n${fields.join(",\n")}\n}\n`);
}
