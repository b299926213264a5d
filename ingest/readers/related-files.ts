import { dirname, join, posix } from "node:path";
import { readHead } from "../files/bytes.ts";
import type { DocumentFile } from "../files/document-file.ts";

/** A file with the path that its document's id is made from. */
export interface PlacedFile {
  path: string;
  file: DocumentFile;
  /** The file itself was given, not its folder or its archive. */
  named: boolean;
}

const SLACK_DAY = /\/\d{4}-\d\d-\d\d\.json$/;
/** What a Slack export holds beside its channels. */
const SLACK_LISTS =
  /\/(users|channels|groups|dms|mpims|org_users|integration_logs|canvases|lists|file_conversations|huddle_transcripts)\.json$/;
const MAIL_SEPARATOR = "\nFrom - \n";

interface Kinship {
  /** Files of one folder that have the same kin are one document. */
  kin: string;
  /** It holds a thread's start, so the others join it. */
  leads?: boolean;
}

async function kinshipOf(file: DocumentFile): Promise<Kinship | undefined> {
  if (/\.eml$/i.test(file.source)) return { kin: "mail" };
  if (!/\.json$/i.test(file.source)) return undefined;
  // A file that cannot be read fails by itself, later.
  const head = await readHead(file).then(String, () => "");
  if (SLACK_DAY.test(file.source) && /"ts"\s*:\s*"\d+\.\d+"/.test(head)) return { kin: "slack" };
  if (/"post_stream"\s*:/.test(head)) {
    const topic = /"topic_id"\s*:\s*(\d+)/.exec(head)?.[1] ?? idOfTopic(head);
    return topic
      ? { kin: `topic ${topic}`, leads: /"post_number"\s*:\s*(\d+)/.exec(head)?.[1] === "1" }
      : undefined;
  }
  const [, field, repository] =
    /"(issue_url|url)"\s*:\s*"[^"]{0,200}\/repos\/([^"/]+\/[^"/]+)\/issues\/\d+"/.exec(head) ?? [];
  return repository ? { kin: `issues ${repository}`, leads: field === "url" } : undefined;
}

function idOfTopic(json: string): string | undefined {
  try {
    return (JSON.parse(json) as { id?: number }).id?.toString();
  } catch {
    return undefined;
  }
}

/** Its bytes read as the same document, so that an upload can be kept and read again. */
function joined(source: string, parts: DocumentFile[], separator: string): DocumentFile {
  return {
    source,
    parts,
    size: parts.reduce((sum, { size }) => sum + size + separator.length, 0),
    sibling: async () => undefined,
    async *chunks() {
      for (const part of parts) {
        yield Buffer.from(separator);
        yield* part.chunks();
      }
    },
  };
}

/**
 * Joins the files that share threads: the days of a Slack channel, a folder's mails, the pages of a Discourse topic,
 * and GitHub's issues with their comments. `absorbed` has the paths that are then no documents of their own.
 */
export async function joinRelatedFiles(
  files: PlacedFile[],
): Promise<{ documents: PlacedFile[]; absorbed: Set<string> }> {
  const groups = new Map<string, (PlacedFile & Kinship)[]>();
  for (const one of files) {
    const kinship = one.named ? undefined : await kinshipOf(one.file);
    const key = kinship && `${dirname(one.path)}\0${kinship.kin}`;
    if (key) (groups.get(key) ?? groups.set(key, []).get(key)!).push({ ...one, ...kinship });
  }
  const byPath = new Map(files.map(({ path, file }) => [path, file]));
  const [absorbed, exports] = [new Set<string>(), new Set<string>()];
  const made: PlacedFile[] = [];
  for (const group of groups.values()) {
    const first = group.find(({ leads }) => leads) ?? group[0]!;
    const parts = group.map(({ file }) => file);
    const [folder, shownFolder] = [dirname(first.path), posix.dirname(first.file.source)];
    if (first.kin === "slack") {
      const users = byPath.get(join(dirname(folder), "users.json"));
      const source = posix.join(posix.dirname(shownFolder), `#${posix.basename(shownFolder)}`);
      exports.add(dirname(folder));
      made.push({
        path: join(folder, "*.json"),
        file: joined(source, users ? [...parts, users] : parts, "\n"),
        named: false,
      });
    } else if (group.length === 1 || group.every(({ leads }) => leads)) continue;
    else if (first.kin === "mail")
      made.push({
        path: join(folder, "*.eml"),
        file: joined(`${shownFolder}/*.eml`, parts, MAIL_SEPARATOR),
        named: false,
      });
    else made.push({ path: first.path, file: joined(first.file.source, parts, "\n"), named: false });
    for (const { path } of group) absorbed.add(path);
  }
  for (const { path, file, named } of files)
    if (!named && exports.has(dirname(path)) && SLACK_LISTS.test(file.source)) absorbed.add(path);
  const documents = [...files.filter(({ path }) => !absorbed.has(path)), ...made];
  for (const { path } of made) absorbed.delete(path);
  return { documents, absorbed };
}
