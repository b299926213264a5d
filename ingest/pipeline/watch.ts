import { type FSWatcher, watch } from "node:fs";
import { realpath } from "node:fs/promises";
import { basename, dirname, resolve, sep } from "node:path";
import { codeOf, messageOf, QuothError } from "../../core/errors.ts";
import { isLeftOut, isWithin, listFiles } from "../files/walk.ts";

/** An editor's save is several events: a temporary file, a rename, a change of mode. */
const QUIET_MS = 300;
/** While the system refuses a watch, the files are compared this often. */
const POLL_MS = 30_000;
/**
 * macOS and Windows watch a whole tree as one. Linux watches a folder with its files, all through one descriptor, and
 * Node's own recursion there would take a watch for each file.
 */
const WATCHES_TREES = process.platform === "darwin" || process.platform === "win32";
const WAYS_OUT: Record<string, string> = {
  ENOSPC: "The system's limit of watched folders is reached. Raise fs.inotify.max_user_watches with sysctl",
  EMFILE: "Too many files are open. Raise ulimit -n, and on Linux fs.inotify.max_user_instances with sysctl",
  ENFILE: "The system has too many files open. Close other programs",
};

export interface Watcher {
  /** Waits for a sync that is under way. */
  close(): Promise<void>;
}

/** A folder, watched for all that is in it, or for one name. */
interface Target {
  folder: string;
  name?: string;
}

function cannotWatch(error: unknown): QuothError {
  const wayOut = WAYS_OUT[codeOf(error) ?? ""] ?? "Check that the folder is on a local disk";
  const message = `Cannot watch for changes (${codeOf(error) ?? messageOf(error)}). ${wayOut}, or leave out --watch.`;
  return new QuothError("unavailable", message, { cause: error });
}

async function targetsOf(root: string, exclude: string): Promise<Target[]> {
  const listing = await listFiles(root, { exclude: [exclude] }).catch(() => undefined);
  const { folders = [], linked = [] } = listing ?? {};
  // A file or folder that is replaced by a rename takes its own watch with it, so it is watched from above too.
  const tops = [...new Set([root, listing?.root ?? root, ...linked])];
  const named = tops.map((path) => ({ folder: dirname(path), name: basename(path) }));
  const watched = WATCHES_TREES ? folders.filter((folder) => tops.includes(folder)) : folders;
  return [...named, ...watched.map((folder) => ({ folder }))];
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
  const real = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));
  const exclude = await real(options.exclude);
  const holdsDocuments = (await Promise.all(roots.map(real))).some((root) => isWithin(root, exclude));
  const isStore = (path: string): boolean =>
    holdsDocuments ? /^(quoth\.sqlite|vectors\.)/.test(basename(path)) : isWithin(path, exclude);
  const watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;
  let syncing = Promise.resolve();
  let [isQueued, isPolling, isClosed] = [false, false, false];

  function syncIn(delay: number): void {
    clearTimeout(timer);
    if (!isClosed) timer = setTimeout(queueSync, delay);
  }

  function open({ folder, name }: Target): FSWatcher[] {
    const matters = (changed: string): boolean =>
      name === undefined
        ? !changed.split(sep).some(isLeftOut) && !isStore(resolve(folder, changed))
        : changed === name;
    try {
      const watcher = watch(folder, { recursive: WATCHES_TREES && name === undefined }, (_event, changed) => {
        if (changed === null || matters(changed)) syncIn(QUIET_MS);
      });
      // The next sync watches anew, or says why it cannot.
      return [watcher.on("error", () => syncIn(QUIET_MS))];
    } catch (error) {
      // A folder that has gone or may not be read is the sync's to report.
      if (["ENOENT", "ENOTDIR", "EACCES", "EPERM"].includes(codeOf(error) ?? "")) return [];
      throw cannotWatch(error);
    }
  }

  /** Folders come and go, and one may have been replaced under its name. The old watches end last, to leave no gap. */
  async function watchAnew(): Promise<void> {
    const old = watchers.length;
    const opened = new Set<string>();
    // A folder that was made before its parent was watched shows only in the next listing.
    for (let known = -1; known < opened.size && !isClosed;) {
      known = opened.size;
      for (const root of roots) {
        for (const target of await targetsOf(root, exclude)) {
          const key = JSON.stringify(target);
          if (!opened.has(key)) watchers.push(...open(target));
          opened.add(key);
        }
      }
    }
    for (const watcher of watchers.splice(0, old)) watcher.close();
  }

  function stopWatching(): void {
    for (const watcher of watchers.splice(0)) watcher.close();
  }

  function queueSync(): void {
    if (isQueued) return;
    isQueued = true;
    syncing = syncing.then(async () => {
      isQueued = false;
      try {
        await watchAnew();
        isPolling = false;
      } catch (error) {
        // The sync needs the descriptors more.
        stopWatching();
        if (!isPolling) options.warn(`${messageOf(error)} Until then Quoth looks every ${POLL_MS / 1000} s.`);
        isPolling = true;
      }
      if (!isClosed) await options.sync().catch((error: unknown) => options.warn(messageOf(error)));
      if (isPolling) syncIn(POLL_MS);
    });
  }

  async function close(): Promise<void> {
    isClosed = true;
    clearTimeout(timer);
    await syncing;
    stopWatching();
  }

  const started = watchAnew();
  syncing = started.catch(() => {});
  await started.catch(async (error: unknown) => {
    await close();
    throw error;
  });
  return { close };
}
