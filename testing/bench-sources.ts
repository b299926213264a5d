// Times a first, an unchanged and a nearly unchanged sync of a forum on loopback, with the built command.
// Usage: npx tsx testing/bench-sources.ts [TOPICS]
// All topics have the same text, so that fetching and storing are measured, and embedding is not.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { packagePath } from "../core/package-path.ts";
import { megabytesOf } from "../eval/bench/process-memory.ts";
import { CLI, secondsSince, startNode } from "../eval/bench/processes.ts";
import { scratchFolder } from "../eval/bench/scratch-folder.ts";
import { startDiscourse } from "../ingest/sources/testing/discourse-server.ts";
import { closeServers, HOUR, makeThreads } from "../ingest/sources/testing/server.ts";

const count = Number(process.argv[2] ?? 10_000);
const threads = makeThreads(count);
const forum = await startDiscourse(threads);
const data = join(scratchFolder("bench-sources"), "store");
const guard = pathToFileURL(packagePath("ingest/sources/testing/loopback-only.js")).href;

async function sync(name) {
  const started = performance.now();
  const command = startNode(["--import", guard, CLI, "ingest", forum.address, "--data", data]);
  const megabytes = [];
  let [requests, topics] = [0, 0];
  forum.intercept = ({ path }) => {
    forum.requests.length = 0;
    requests++;
    if (path.startsWith("/t/") && ++topics % Math.ceil(count / 10) === 0)
      megabytes.push(megabytesOf(command.pid));
  };
  const summary = (await command.output()).trim().split("\n").at(-1);
  console.log(`${name}: ${secondsSince(started)} s, ${requests} requests. ${summary}`);
  if (megabytes.length > 0) console.log(`  Resident MB at each tenth of the topics: ${megabytes.join(", ")}`);
}

await sync("First sync");
await sync("No change");
Object.assign(threads[0], { time: threads.at(-1).time + HOUR, answers: [{ body: "Buy a new element." }] });
await sync("The oldest topic changed");
threads.splice(1, 1);
await sync("An old topic deleted");
closeServers();
