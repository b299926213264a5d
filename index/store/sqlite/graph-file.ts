import {
  closeSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { codeOf } from "../../../core/errors.ts";
import type { Revision } from "./revisions.ts";
import type { VectorGraph } from "./vector-graph.ts";

const GRAPH = "vectors.hnsw";
const NOTES = "vectors.hnsw.json";

/** What must be known of a saved graph. It is kept beside it, since the library refuses a file with more in it. */
export interface GraphNotes {
  revision: Revision;
  dimensions: number;
  labels: number[];
}

function checksum(graphPath: string, notes: GraphNotes): number {
  const buffer = Buffer.allocUnsafe(1 << 20);
  const file = openSync(graphPath, "r");
  let sum = crc32(JSON.stringify(notes));
  try {
    for (let read; (read = readSync(file, buffer)) > 0;) sum = crc32(buffer.subarray(0, read), sum);
  } finally {
    closeSync(file);
  }
  return sum;
}

/** Undefined if there is no saved graph, or any byte of it has changed: the library would crash on that. */
export function readGraphFile(
  folder: string,
  load: (path: string, dimensions: number) => VectorGraph,
): (GraphNotes & { graph: VectorGraph }) | undefined {
  try {
    const readNotes = (): string => readFileSync(join(folder, NOTES), "utf8");
    const text = readNotes();
    const saved = JSON.parse(text) as { checksum: number; notes: GraphNotes };
    if (checksum(join(folder, GRAPH), saved.notes) !== saved.checksum) return undefined;
    const graph = load(join(folder, GRAPH), saved.notes.dimensions);
    // Another process may have saved between the check and the load. It removes the notes first.
    return readNotes() === text ? { ...saved.notes, graph } : undefined;
  } catch {
    return undefined;
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

function removeLeftovers(folder: string): void {
  for (const name of readdirSync(folder)) {
    const pid = Number(/^vectors\.(\d+)\.part$/.exec(name)?.[1]);
    if (pid && (pid === process.pid || !isRunning(pid))) rmSync(join(folder, name), { force: true });
  }
}

/** The file is only a cache, so a failure to write it costs the next start some time and nothing else. */
export function writeGraphFile(folder: string, graph: VectorGraph, notes: GraphNotes): void {
  if (!graph.save) return;
  const partial = join(folder, `vectors.${process.pid}.part`);
  try {
    try {
      graph.save(partial);
      const text = JSON.stringify({ checksum: checksum(partial, notes), notes });
      rmSync(join(folder, NOTES), { force: true });
      renameSync(partial, join(folder, GRAPH));
      writeFileSync(partial, text);
      renameSync(partial, join(folder, NOTES));
    } finally {
      removeLeftovers(folder);
    }
  } catch {
    // The next search builds the graph from SQLite.
  }
}
