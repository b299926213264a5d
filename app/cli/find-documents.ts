import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { QuothError } from "../../core/errors.ts";
import type { StoredDocument } from "../../index/store/store.ts";

/** The real path, also of a file that has been deleted. Only the native call mends letter case, as an ingest does. */
export function realPathOf(path: string): string {
  const absolute = resolve(path);
  try {
    return realpathSync.native(absolute);
  } catch {
    return dirname(absolute) === absolute
      ? absolute
      : join(realPathOf(dirname(absolute)), basename(absolute));
  }
}

/** The documents that an id, a path, a folder or a name stands for. A name must fit only one. */
export function findDocuments(documents: StoredDocument[], name: string): StoredDocument[] {
  const paths = [realPathOf(name), resolve(name)];
  const exact = documents.filter(
    ({ id, path }) => id === name || paths.some((one) => path === one || path?.startsWith(one + sep)),
  );
  if (name && exact.length > 0) return exact;
  const named = documents.filter(({ source }) => `/${source}`.endsWith(`/${name}`));
  if (named.length === 1) return named;
  throw new QuothError(
    "not_found",
    named.length === 0
      ? `The store has no document ${name}. quoth status --list shows what it has.`
      : `${named.length} documents are named ${name}. Give a path, or one of these ids: ${named.map(({ id }) => id).join(", ")}.`,
  );
}
