import { type Command, InvalidArgumentError } from "commander";
import type { Shard } from "../../../ingest/pipeline/write-document.ts";
import type { Settings } from "../../quoth.ts";
import type { IngestFlags } from "../actions/ingest.ts";
import { addCommand } from "../command.ts";
import { fetchingFlags, flag, folderFlags, jsonFlag, modelFlags, readingFlags } from "../flags.ts";
import { storeFlags } from "../store-flags.ts";

function parseShard(value: string): Shard {
  const [, index = 0, count = 0] = (/^(\d+)\/(\d+)$/.exec(value) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Write it as 2/8, for the second of eight processes.");
}

export function addDocumentCommands(program: Command): void {
  const actions = (): Promise<typeof import("../actions/manage.ts")> => import("../actions/manage.ts");

  addCommand(
    program,
    "ingest <paths...>",
    "read files, folders, archives and web addresses into the store; a second run syncs",
    [
      ...storeFlags(),
      flag("--watch", "keep running, and follow changes"),
      flag(
        "--shard <n/count>",
        "embed only this share; the last process to finish stores the document",
      ).argParser(parseShard),
      jsonFlag(),
      ...readingFlags(),
      ...folderFlags(),
      ...fetchingFlags(),
      ...modelFlags(),
    ],
  ).action(async (paths: string[], flags: IngestFlags) =>
    (await import("../actions/ingest.ts")).ingest(paths, flags),
  );

  addCommand(program, "status", "say what the store holds", [
    ...storeFlags(),
    flag("--list", "list the documents too"),
    jsonFlag(),
  ]).action(async (flags: Settings) => (await actions()).status(flags));

  addCommand(
    program,
    "remove <documents...>",
    "take documents out of the store, by path, folder, name, id or address",
    storeFlags(),
  ).action(async (names: string[], flags: Settings) => (await actions()).remove(names, flags));

  addCommand(
    program,
    "export [file]",
    "write all threads as a threads file (.jsonl, .jsonl.gz or .json), or print them",
    storeFlags(),
  ).action(async (file: string | undefined, flags: Settings) =>
    (await import("../actions/export.ts")).exportThreads(file, flags),
  );

  addCommand(program, "reembed", "make the store's vectors again with --model, from its own text", [
    ...storeFlags(),
    ...modelFlags(),
  ]).action(async (flags: Settings) => (await actions()).reembedStore(flags));

  addCommand(
    program,
    "copy",
    "copy the local store of --data into the cluster of --store, without embedding",
    storeFlags(),
  ).action(async (flags: Settings) => (await actions()).copyToCluster(flags));
}
