import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["**/*.test.ts"],
    exclude: ["node_modules", "dist", ".cache", "**/*.cluster.test.ts", "**/*.llm.test.ts"],
    globalSetup: "testing/global-setup.ts",
    // No test asks the hub for it. Those that need it name the converted copy.
    env: { QUOTH_ENTAILMENT_MODEL: "none" },
    // ONNX Runtime 1.14 cannot be loaded again in a new worker thread.
    pool: "forks",
    maxWorkers: "100%",
    // Guards against a hang, not measures of speed.
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
