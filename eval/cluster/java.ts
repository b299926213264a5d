import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { QuothError } from "../../core/errors.ts";

const OLDEST_JAVA = 21;
const NOBODY = 65534;
const JDK_FOLDERS = [
  "/usr/lib/jvm",
  "/usr/java",
  "/opt/java",
  "/Library/Java/JavaVirtualMachines",
  join(homedir(), ".sdkman", "candidates", "java"),
];

/** OpenSearch refuses to run as root. */
export const NODE_USER = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;

/** 0 if the nodes' user cannot run it. */
function versionOf(java: string): number {
  const { stderr } = spawnSync(java, ["-version"], { encoding: "utf8", ...NODE_USER });
  return Number(/version "(\d+)/.exec(stderr ?? "")?.[1] ?? 0);
}

/** The `java` on the path is often an older one, with a newer JDK installed beside it. */
export function findJava(): string {
  const named = [process.env.OPENSEARCH_JAVA_HOME, process.env.JAVA_HOME].flatMap((home) => home || []);
  const installed = JDK_FOLDERS.filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .flatMap((home) => [home, join(home, "Contents", "Home")]);
  const javaIn = (home: string): string => join(home, "bin", "java");
  const java = [...named.map(javaIn), "java", ...installed.map(javaIn)].find(
    (one) => versionOf(one) >= OLDEST_JAVA,
  );
  if (java) return java;
  const runnable = NODE_USER ? " that the user nobody may run" : "";
  throw new QuothError(
    "not_found",
    `OpenSearch needs Java ${OLDEST_JAVA} or newer, and none was found${runnable}. Install one, or name it with JAVA_HOME.`,
  );
}
