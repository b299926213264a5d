import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { codeOf, QuothError } from "../../core/errors.ts";
import { packagePath } from "../../core/package-path.ts";

const VERSION = "3.5.0";
const CACHE = packagePath(".cache", "opensearch");
/** The server, its HTTP transport, and the two modules that the k-NN plugin extends. Others only slow the start. */
const NEEDED = /^[^/]+\/(lib\/[^/]+|agent\/.+|modules\/(transport-netty4|transport-grpc|lang-painless)\/.+)$/;

function download(group: string, artifact: string, version: string): string {
  const name = `${artifact}-${version}.zip`;
  const path = join(CACHE, name);
  if (existsSync(path)) return path;
  console.error(`Fetching ${name} with Maven.`);
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(join(CACHE, "download-"));
  try {
    const coordinates = `-Dartifact=${group}:${artifact}:${version}:zip`;
    const { error, status } = spawnSync(
      "mvn",
      ["--quiet", "--batch-mode", "dependency:copy", coordinates, "-DoutputDirectory=."],
      { cwd: folder, stdio: ["ignore", process.stderr, process.stderr] },
    );
    if (codeOf(error) === "ENOENT")
      throw new QuothError("not_found", "Maven fetches OpenSearch, and mvn was not found. Install Maven.");
    if (status !== 0)
      throw new QuothError("unavailable", `Maven could not fetch ${name}. Check the network, and try again.`);
    renameSync(join(folder, name), path);
    return path;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function unpack(zip: string, placeOf: (name: string) => string | undefined): void {
  const files = unzipSync(readFileSync(zip), {
    filter: ({ name }) => !name.endsWith("/") && placeOf(name) !== undefined,
  });
  for (const [name, bytes] of Object.entries(files)) {
    const path = placeOf(name) as string;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, bytes);
  }
}

/** Puts OpenSearch and its k-NN plugin into this folder. */
export function installOpenSearch(home: string): void {
  const server = download("org.opensearch.distribution.integ-test-zip", "opensearch", VERSION);
  const plugin = download("org.opensearch.plugin", "opensearch-knn", `${VERSION}.0`);
  unpack(server, (name) => (NEEDED.test(name) ? join(home, name.slice(name.indexOf("/"))) : undefined));
  unpack(plugin, (name) => join(home, "plugins", "opensearch-knn", name));
}
