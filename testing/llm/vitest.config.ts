import { defineConfig } from "vitest/config";
import { packagePath } from "../../core/package-path.ts";

export default defineConfig({
  root: packagePath(),
  test: {
    include: ["testing/llm/*.llm.test.ts"],
    globalSetup: ["testing/llm/servers.ts", "testing/global-setup.ts"],
    reporters: "verbose",
    pool: "forks",
    // Guards against a hang, not a measure of speed.
    testTimeout: 600_000,
  },
});
