import { spawn } from "node:child_process";
import { once } from "node:events";
import { messageOf } from "../../core/errors.ts";
import { packagePath } from "../../core/package-path.ts";
import { startNodes } from "../../eval/cluster/nodes.ts";

/** Two keep answering when one is lost, but only three keep taking writes. */
const NODES = 3;

try {
  console.error(`Starting ${NODES} OpenSearch nodes on loopback.`);
  const nodes = await startNodes(NODES, "tests");
  const config = packagePath("testing", "cluster", "vitest.config.ts");
  const tests = spawn(
    process.execPath,
    [
      packagePath("node_modules", "vitest", "vitest.mjs"),
      "run",
      "--config",
      config,
      ...process.argv.slice(2),
    ],
    { stdio: "inherit", env: { ...process.env, QUOTH_TEST_NODES: JSON.stringify(nodes) } },
  );
  process.once("exit", () => tests.kill());
  const [status] = (await once(tests, "exit")) as [number | null];
  process.exit(status ?? 1);
} catch (error) {
  console.error(messageOf(error));
  process.exit(1);
}
