import { defineConfig } from "vitest/config";
import { FAST_MODEL } from "./models/model-names.ts";

export default defineConfig({
  test: {
    include: ["**/*.test.ts"],
    exclude: ["node_modules", "dist", ".cache", "**/*.cluster.test.ts", "**/*.llm.test.ts"],
    globalSetup: "testing/global-setup.ts",
    // Tests that are about a model name it. The others take the fast one, and no entailment model.
    env: { QUOTH_DEFAULT_MODEL: FAST_MODEL, QUOTH_ENTAILMENT_MODEL: "none" },
    // ONNX Runtime 1.14 cannot be loaded again in a new worker thread.
    pool: "forks",
    maxWorkers: "100%",
    // Guards against a hang, not measures of speed.
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
