// Fits all that depends on terms or on the embedding model, in order. Usage: npm run refit -- STORES DATA
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { packagePath } from "../core/package-path.ts";

const [stores = "", data = ""] = process.argv.slice(2);
const manyTopics = join(data, "threads", "many-topics.jsonl.gz");
const STEPS = {
  "answer-quality": [manyTopics],
  ranking: [
    stores,
    manyTopics,
    ...["so-duplicates", "stackfaq", "scifact", "support"].map((name) => join(data, name)),
  ],
  verdict: [stores, data],
};

// Each in a process of its own, which reads the weights that the last one wrote.
for (const [name, parameters] of Object.entries(STEPS))
  execFileSync(
    process.execPath,
    [...process.execArgv, packagePath("training", `${name}.ts`), ...parameters],
    { stdio: "inherit" },
  );
