import type { z } from "zod";
import { QuothError } from "../../core/errors.ts";
import { faultOfFile } from "../../ingest/files/file-errors.ts";
import { gunzipped } from "../../ingest/files/bytes.ts";
import { type DocumentFile, fileOnDisk } from "../../ingest/files/document-file.ts";
import { badFile, type Place } from "../../ingest/files/file-errors.ts";
import { readText, streamLines } from "../../ingest/files/text.ts";
import { listFiles } from "../../ingest/files/walk.ts";
import { parseJson } from "../../ingest/readers/json/parse-json.ts";

const QUIET = { warn() {} };

async function open(path: string): Promise<DocumentFile> {
  const [entry] = (await listFiles(path, { exclude: [] })).files;
  if (!entry?.named) throw new QuothError("bad_file", `${path} is a folder. Name a file.`);
  return gunzipped(await fileOnDisk(entry.path, path));
}

function inShape<Shape>(schema: z.ZodType<Shape>, value: unknown, place: Place): Shape {
  const { data, error } = schema.safeParse(value);
  const [issue] = error?.issues ?? [];
  if (!issue) return data as Shape;
  const field = issue.path.length > 0 ? `"${issue.path.join(".")}"` : "it";
  throw badFile(place, `${field} is wrong (${issue.message}). See docs/evaluation.md for the fields.`);
}

/** The lines that are not blank, with their numbers. */
export async function* readLines(path: string): AsyncGenerator<{ text: string; line: number }> {
  try {
    for await (const { text, line } of streamLines(await open(path), QUIET)) {
      if (text.trim()) yield { text: text.trim(), line };
    }
  } catch (error) {
    throw faultOfFile(error, path);
  }
}

export async function* readJsonLines<Shape>(path: string, schema: z.ZodType<Shape>): AsyncGenerator<Shape> {
  for await (const { text, line } of readLines(path)) {
    yield inShape(schema, parseJson(text, path, line), { source: path, at: `line ${line}` });
  }
}

export async function readJson<Shape>(path: string, schema: z.ZodType<Shape>): Promise<Shape> {
  try {
    return inShape(schema, parseJson(await readText(await open(path), QUIET), path), { source: path });
  } catch (error) {
    throw faultOfFile(error, path);
  }
}
