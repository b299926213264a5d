import type { Dirent, Stats } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { basename, join, posix, resolve, sep } from "node:path";
import { codeOf, messageOf, QuothError } from "../../core/errors.ts";
import { badFile, unsupportedFile } from "./file-errors.ts";

interface Entry {
  path: string;
  source: string;
}

export interface Listing {
  /** The real absolute path of what was given. */
  root: string;
  /** `named`: the file itself was given, not its folder. */
  files: (Entry & { named: boolean })[];
  passedOver: { source: string; reason: string }[];
  /** For a watcher: the real paths of the folders that were looked into, and of what links led to. */
  folders: string[];
  linked: string[];
  /** What may hold documents but could not be looked into. */
  unreadable: (Entry & { reason: string })[];
}

const SPECIAL_FILE = "a device, pipe or socket";

function reasonOf(error: unknown): string {
  const code = codeOf(error);
  return code === "EACCES" || code === "EPERM" ? "permission is denied" : (code ?? messageOf(error));
}

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

export const isLeftOut = (name: string): boolean => name.startsWith(".") || name === "node_modules";

function reasonToPassOver(entry: Dirent, names: Set<string>): string | undefined {
  if (entry.name.startsWith("~$")) return "an office program's lock file";
  const page = /^(.+)_files$/.exec(entry.name)?.[1];
  const isSavedPage = page && (names.has(`${page}.html`) || names.has(`${page}.htm`));
  return isSavedPage && entry.isDirectory() ? "the pictures and scripts of a saved page" : undefined;
}

async function walk(listing: Listing, top: Entry, excluded: string[]): Promise<void> {
  const seen = new Set<string>();
  const links: Entry[] = [];

  async function visit(entry: Entry, real: string, kind: Dirent | Stats): Promise<void> {
    if (seen.has(real) || excluded.some((path) => isWithin(real, path))) return;
    seen.add(real);
    if (kind.isFile()) listing.files.push({ ...entry, named: false });
    else if (kind.isDirectory()) await visitFolder(entry, real);
    else listing.passedOver.push({ source: entry.source, reason: SPECIAL_FILE });
  }

  async function visitFolder(folder: Entry, real: string): Promise<void> {
    listing.folders.push(real);
    const children = await readdir(folder.path, { withFileTypes: true }).catch((error: unknown) => {
      listing.unreadable.push({ ...folder, reason: reasonOf(error) });
      return [];
    });
    const names = new Set(children.map(({ name }) => name));
    for (const child of children.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (isLeftOut(child.name)) continue;
      const entry = { path: join(folder.path, child.name), source: posix.join(folder.source, child.name) };
      const reason = reasonToPassOver(child, names);
      if (reason) listing.passedOver.push({ source: entry.source, reason });
      else if (child.isSymbolicLink()) links.push(entry);
      else await visit(entry, join(real, child.name), child);
    }
  }

  seen.add(top.path);
  await visitFolder(top, top.path);
  // Links come last, so that a file reached in two ways goes by its own name. The list grows meanwhile.
  for (const link of links) {
    try {
      const real = await realpath(link.path);
      if (isWithin(top.path, real)) continue;
      if (!seen.has(real)) listing.linked.push(real);
      await visit(link, real, await stat(real));
    } catch (error) {
      const code = codeOf(error);
      if (code === "ENOENT") listing.passedOver.push({ source: link.source, reason: "a link to nothing" });
      else if (code !== "ELOOP") listing.unreadable.push({ ...link, reason: reasonOf(error) });
    }
  }
}

/**
 * The files at or under `path`, sorted by source. Hidden files, `node_modules`, the excluded paths and links
 * to what is already listed are left out without a word.
 */
export async function listFiles(path: string, { exclude }: { exclude: string[] }): Promise<Listing> {
  const root = await realpath(path).catch((error: unknown) => {
    throw codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR"
      ? new QuothError("not_found", `Cannot find ${path}: there is no such file or folder. Check the path.`)
      : badFile({ source: path }, `${reasonOf(error)}. Check the path and its permissions.`, error);
  });
  const top = { path: root, source: basename(resolve(path)) };
  const listing: Listing = { root, files: [], passedOver: [], folders: [], linked: [], unreadable: [] };
  const kind = await stat(root);
  if (kind.isFile()) return { ...listing, files: [{ ...top, named: true }] };
  if (!kind.isDirectory()) throw unsupportedFile(top, SPECIAL_FILE);

  const excluded = await Promise.all(exclude.map((other) => realpath(other).catch(() => other)));
  // A folder that was asked for is read, even where it lies inside the store's.
  await walk(
    listing,
    top,
    excluded.filter((other) => !isWithin(root, other)),
  );
  for (const list of [listing.files, listing.passedOver, listing.unreadable]) {
    list.sort((a, b) => (a.source < b.source ? -1 : 1));
  }
  return listing;
}

/**
 * Tells whether a glob matches a source or a folder that holds it. As in `.gitignore`, one with no slash matches at any
 * depth. Any other counts from the ingested folder, with or without that folder's name.
 */
export async function matcherOf(globs: string[] = []): Promise<(source: string) => boolean> {
  const patterns = globs.map((glob) => glob.replace(/\/+$/, "")).filter(Boolean);
  if (patterns.length === 0) return () => false;
  const anchored = patterns.map((glob) => (glob.includes("/") ? glob.replace(/^\.?\//, "") : `*/**/${glob}`));
  const { default: picomatch } = await import("picomatch");
  const matches = picomatch(
    anchored.flatMap((glob) => [glob, `${glob}/**/*`]),
    { dot: true, nonegate: true },
  );
  return (source) =>
    matches(source) || matches(source.includes("/") ? source.slice(source.indexOf("/") + 1) : `_/${source}`);
}
