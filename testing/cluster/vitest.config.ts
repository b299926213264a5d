import { defineConfig } from "vitest/config";
import { packagePath } from "../../core/package-path.ts";
import { FAST_MODEL } from "../../models/model-names.ts";

/** Losing a node comes last. */
const STAGES = [
  "index/store/opensearch/*.cluster.test.ts",
  "testing/cluster/service.cluster.test.ts",
  "testing/cluster/node-loss.cluster.test.ts",
];

export default defineConfig({
  root: packagePath(),
  test: {
    reporters: "verbose",
    projects: STAGES.map((files, groupOrder) => ({
      test: {
        name: String(groupOrder + 1),
        include: [files],
        sequence: { groupOrder },
        env: { QUOTH_DEFAULT_MODEL: FAST_MODEL },
        pool: "forks",
        // Guards against a hang, not measures of speed.
        testTimeout: 300_000,
        hookTimeout: 300_000,
      },
    })),
  },
});
