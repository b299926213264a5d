import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { QuothError } from "../../core/errors.ts";
import { scratchFolder } from "../bench/scratch-folder.ts";
import { installOpenSearch } from "./distribution.ts";
import { findJava, NODE_USER } from "./java.ts";

const LOOPBACK = "127.0.0.1";
const START_LIMIT_MS = 300_000;
const KEPT_LOG = 4000;
const LOGGING = `appender.console.type = Console
appender.console.name = console
rootLogger.level = warn
rootLogger.appenderRef.console.ref = console
`;
const JVM_OPTIONS = {
  /** Starts in half the time, and never gets fast. */
  tests: ["-Xms512m", "-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"],
  measuring: ["-Xms1g", "-Xmx1g", "-XX:+UseG1GC", "--add-modules=jdk.incubator.vector"],
};

export interface ClusterNode {
  url: string;
  pid: number;
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Makes the node's own folder, and returns it. */
function configure(home: string, node: number, ports: { http: number[]; transport: number[] }): string {
  const folder = join(home, `node-${node}`);
  for (const part of ["config", "tmp"]) mkdirSync(join(folder, part), { recursive: true });
  const settings = {
    "cluster.name": "quoth-test",
    "node.name": `node-${node}`,
    "path.data": join(folder, "data"),
    "path.logs": join(folder, "logs"),
    "network.host": LOOPBACK,
    "http.port": ports.http[node],
    "transport.port": ports.transport[node],
    "discovery.seed_hosts": ports.transport.map((port) => `${LOOPBACK}:${port}`),
    "cluster.initial_cluster_manager_nodes": ports.transport.map((_, i) => `node-${i}`),
    // A developer's disk is often fuller than a server's may be.
    "cluster.routing.allocation.disk.threshold_enabled": false,
  };
  const lines = Object.entries(settings).map(([name, value]) => `${name}: ${JSON.stringify(value)}\n`);
  writeFileSync(join(folder, "config", "opensearch.yml"), lines.join(""));
  writeFileSync(join(folder, "config", "log4j2.properties"), LOGGING);
  return folder;
}

async function hasFormed(url: string, count: number): Promise<boolean> {
  const health = `${url}/_cluster/health?wait_for_nodes=${count}&timeout=2s&cluster_manager_timeout=2s`;
  return fetch(health, { signal: AbortSignal.timeout(10_000) }).then(
    (reply) => reply.ok,
    () => false,
  );
}

/** Starts a cluster on loopback. It is stopped, and its data removed, when this process ends. */
export async function startNodes(count: number, purpose: keyof typeof JVM_OPTIONS): Promise<ClusterNode[]> {
  const java = findJava();
  const children: ChildProcess[] = [];
  process.once("exit", () => children.forEach((child) => child.kill("SIGKILL")));
  // Not in the checkout, which may lie where the nodes' user cannot go.
  const home = scratchFolder("cluster");

  installOpenSearch(home);
  const free = await freePorts(2 * count);
  const ports = { http: free.slice(0, count), transport: free.slice(count) };
  const folders = ports.http.map((_, node) => configure(home, node, ports));
  if (NODE_USER) {
    for (const path of ["", ...readdirSync(home, { recursive: true, encoding: "utf8" })])
      chownSync(join(home, path), NODE_USER.uid, NODE_USER.gid);
  }

  let log = "";
  const nodes = folders.map((folder, node) => {
    const options = [
      ...JVM_OPTIONS[purpose],
      "-javaagent:agent/opensearch-agent.jar",
      "-Dlog4j2.disable.jmx=true",
      `-Djava.io.tmpdir=${join(folder, "tmp")}`,
      `-Dopensearch.path.home=${home}`,
      `-Dopensearch.path.conf=${join(folder, "config")}`,
      "-Dopensearch.distribution.type=zip",
      ...["-cp", join(home, "lib", "*"), "org.opensearch.bootstrap.OpenSearch"],
    ];
    const child = spawn(java, options, { cwd: home, stdio: ["ignore", "pipe", "pipe"], ...NODE_USER });
    children.push(child);
    for (const output of [child.stdout, child.stderr])
      output.on("data", (chunk) => (log = (log + chunk).slice(-KEPT_LOG)));
    return { url: `http://${LOOPBACK}:${ports.http[node]}`, pid: child.pid as number };
  });

  const deadline = Date.now() + START_LIMIT_MS;
  for (const { url } of nodes) {
    while (!(await hasFormed(url, count))) {
      if (Date.now() > deadline || children.some((child) => (child.exitCode ?? child.signalCode) !== null))
        throw new QuothError("unavailable", `OpenSearch did not start. Its log ends:\n${log}`);
      await sleep(500);
    }
  }
  return nodes;
}
