import { SaxesParser } from "saxes";
import type { DocumentFile } from "../../files/document-file.ts";
import { badFile, type Place, tooDeep, tooLarge } from "../../files/file-errors.ts";
import { MAX_BYTES, MAX_MARKUP_DEPTH } from "../../files/limits.ts";
import { streamText } from "../../files/text.ts";
import type { Reader, ReadOptions } from "../reader.ts";
import { joinPosts, type ListedPost, type ListedUser } from "./post-join.ts";
import { type PostRow, toListedPost } from "./post-row.ts";
import { siteOf } from "./site.ts";

/** The `row` elements, a batch for each piece of the file. saxes expands no entity that a file declares. */
async function* streamRows(file: DocumentFile, options: ReadOptions): AsyncGenerator<PostRow[]> {
  const parser = new SaxesParser();
  const place = (): Place => ({ source: file.source, at: `line ${parser.line}` });
  const rows: PostRow[] = [];
  let depth = 0;
  let lastTagEnd = 0;

  parser.on("error", (error) => {
    // Posts hold control characters, which XML forbids. The parser keeps them as they are written.
    if (/(malformed character entity|disallowed character)\.$/.test(error.message)) return;
    const problem = error.message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 100);
    throw badFile(place(), `the XML is broken (${problem}). Mend the line, or unpack the dump again.`, error);
  });
  parser.on("closetag", () => depth--);
  parser.on("opentag", ({ name, attributes }) => {
    lastTagEnd = parser.position;
    if (++depth > MAX_MARKUP_DEPTH) throw tooDeep(place(), MAX_MARKUP_DEPTH);
    if (name.toLowerCase() !== "row") return;
    const fields = new Map(
      Object.entries(attributes).map(([column, value]) => [column.toLowerCase(), value]),
    );
    if (!fields.get("id")) throw badFile(place(), "the row has no Id. Mend the line, or remove it.");
    rows.push((column) => fields.get(column) || undefined);
  });

  let written = 0;
  for await (const piece of streamText(file, options)) {
    // XML allows nothing before its declaration, but a blank line there harms no one.
    const text = written === 0 ? piece.replace(/^(\s*)(<\?xml[^>]*>)/, "$2$1") : piece;
    parser.write(text);
    written += text.length;
    if (written - lastTagEnd > MAX_BYTES.record) throw tooLarge(place(), MAX_BYTES.record, "Mend the row.");
    yield rows.splice(0);
  }
  parser.close();
}

async function* listDump(
  file: DocumentFile,
  options: ReadOptions,
): AsyncGenerator<(ListedPost | ListedUser)[]> {
  for await (const rows of streamRows(file, options)) yield rows.flatMap((row) => toListedPost(row) ?? []);
  const users = await file.sibling("Users.xml");
  if (!users) return;
  for await (const rows of streamRows(users, options)) {
    yield rows.flatMap((field) => {
      const name = field("displayname");
      return name ? { userId: field("id")!, name } : [];
    });
  }
}

/** A dump's `Posts.xml`, with the authors' names from `Users.xml`. */
export const read: Reader = (file, options) =>
  joinPosts(listDump(file, options), {
    ...options,
    source: file.source,
    origin: siteOf(file.source, options.site),
  });
