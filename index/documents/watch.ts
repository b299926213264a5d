import { basename, dirname, relative, resolve, sep } from "node:path";
import { watch } from "chokidar";
import { messageOf } from "../../core/errors.ts";

/** An editor's save is several events: a temporary file, a rename, a change of mode. */
const QUIET_MS = 300;

export interface Watcher {
  /** Waits for a sync that is under way. */
  close(): Promise<void>;
}

/** Calls `sync` after the files under these paths change, and never twice at once. Resolves once it is watching. */
export async function watchPaths(options: {
  paths: string[];
  /** The store's folder. */
  exclude: string;
  sync(): Promise<void>;
  warn(message: string): void;
}): Promise<Watcher> {
  const roots = options.paths.map((path) => resolve(path));
  const exclude = resolve(options.exclude);
  const isWatched = (path: string): boolean =>
    roots.some(
      (root) =>
        relative(root, path)
          .split(sep)
          .every((part) => !/^\.|^node_modules$/.test(part)) || path === dirname(root),
    );
  const isStore = (path: string): boolean =>
    roots.includes(exclude) ? /^(quoth\.sqlite|vectors\.)/.test(basename(path)) : path === exclude;
  // Parents are watched too: a file or folder that is replaced by a rename takes its own watch with it.
  const watcher = watch([...new Set(roots.map((root) => dirname(root)))], {
    ignoreInitial: true,
    ignored: (path) => isStore(resolve(path)) || !isWatched(resolve(path)),
  });
  let timer: NodeJS.Timeout | undefined;
  let syncing = Promise.resolve();
  let isQueued = false;

  function queueSync(): void {
    if (isQueued) return;
    isQueued = true;
    syncing = syncing.then(async () => {
      isQueued = false;
      await options.sync().catch((error: unknown) => options.warn(messageOf(error)));
    });
  }

  watcher.on("all", () => {
    clearTimeout(timer);
    timer = setTimeout(queueSync, QUIET_MS);
  });
  watcher.on("error", (error) => options.warn(`Cannot watch for changes: ${messageOf(error)}`));
  await new Promise<void>((ready) => watcher.once("ready", ready));
  return {
    async close() {
      await watcher.close();
      clearTimeout(timer);
      await syncing;
    },
  };
}
