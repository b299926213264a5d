import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { counted } from "../../../core/counted.ts";
import { QuothError } from "../../../core/errors.ts";
import type { Thread } from "../../../core/thread.ts";
import { type EvalPart, tableText } from "../../../eval/output/tables.ts";
import { postLabelsSchema, scorePosts } from "../../../eval/post-boundaries.ts";
import { isNamed } from "../../../eval/scoring/matching.ts";
import { readJson } from "../../../eval/sets/input-files.ts";
import { type FileOptions, planReading } from "../../../ingest/pipeline/ingest-file.ts";
import { faultOfFile } from "../../../ingest/files/file-errors.ts";
import { fileOnDisk } from "../../../ingest/files/document-file.ts";
import { badFile } from "../../../ingest/files/file-errors.ts";
import { listFiles } from "../../../ingest/files/walk.ts";
import { terminalReporter } from "../reporter.ts";

async function createPageFinder(
  labels: string,
  documents?: string,
): Promise<(name: string) => string | undefined> {
  if (documents === undefined) {
    const folders = [".", "pages", "documents"].map((folder) => join(dirname(labels), folder));
    return (name) => folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
  }
  const { files } = await listFiles(documents, { exclude: [] });
  return (name) => files.find(({ source }) => isNamed(source, name))?.path;
}

/** Scores how the labelled pages are cut into posts. It needs no store and no embedding model. */
export async function evaluatePosts(
  labelsPath: string,
  { documents, encoding }: FileOptions & { documents?: string },
): Promise<EvalPart> {
  const labels = await readJson(labelsPath, postLabelsSchema);
  if (Object.keys(labels).length === 0) throw badFile({ source: labelsPath }, "it labels no file. Add one.");
  const findPage = await createPageFinder(labelsPath, documents);

  const posts = await scorePosts(labels, async (name) => {
    const path = findPage(name);
    if (!path) {
      throw new QuothError(
        "not_found",
        `Cannot find ${name}, which ${labelsPath} labels. Name its folder with --documents.`,
      );
    }
    try {
      const file = await fileOnDisk(path, name);
      const { format, options } = await planReading({
        file,
        path,
        encoding,
        corrections: [],
        warn: terminalReporter.warn,
      });
      const threads: Thread[] = [];
      for await (const thread of format.read(file, options)) threads.push(thread);
      return threads;
    } catch (error) {
      throw faultOfFile(error, name);
    }
  });
  const figures = [posts.f1, posts.precision, posts.recall, posts.roleAccuracy].map((value) =>
    value.toFixed(3),
  );
  const text = tableText([
    ["Post starts", "F1", "precision", "recall", "lines in the right role"],
    [`${counted(posts.posts, "post")} in ${counted(posts.files, "file")}`, ...figures],
  ]);
  return { json: { posts }, text };
}
