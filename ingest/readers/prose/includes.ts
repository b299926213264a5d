import { gunzipped } from "../../files/bytes.ts";
import type { DocumentFile } from "../../files/document-file.ts";
import { readText } from "../../files/text.ts";
import { fencedRanges } from "../../../text/fences.ts";
import type { ReadOptions } from "../reader.ts";
import { type SourceLine, sourceLines } from "./outline.ts";

const MOST = { depth: 4, files: 200, bytes: 1024 * 1024 };

/** A line that stands for a file: in MkDocs, Jekyll and Jinja, mdBook, DocFX, reStructuredText and AsciiDoc. */
const INCLUDE = new RegExp(
  String.raw`^( {0,40})(?:-+8<-+ +"([^"\n]+)"|\{! ?(\S+?) ?!\}|\{% ?include(?:[-_]\w+)? +["']?([^\s"']+).*%\}|\{\{ ?#include (\S+?) ?\}\}` +
    String.raw`|\[!INCLUDE ?\[[^\]\n]*\]\((\S+)\)\]|\.\. (?:literal)?include:: +(\S+)|include::([^\s[]+)\[\]) *$`,
  "im",
);
/** These take only a part of the file, and the whole would say more than the page does. */
const SELECTS = /^\s+:(start|end|lines|pyobject)|\b(start|end)=/;

/**
 * A page's lines, with those of the files that it includes, which have the number of the line that names them. Only
 * files inside the ingested folder can be had.
 */
export async function withIncludes(
  text: string,
  page: DocumentFile,
  options: ReadOptions,
): Promise<SourceLine[]> {
  const missing = new Set<string>();
  let room = MOST.files;

  async function expand(own: string, file: DocumentFile, depth: number): Promise<SourceLine[]> {
    const lines = sourceLines(own);
    if (!INCLUDE.test(own)) return lines;
    const expanded: SourceLine[][] = [];
    const code = fencedRanges(own).reverse();
    let offset = 0;
    for (const [index, line] of lines.entries()) {
      while (code.length > 0 && code.at(-1)!.end <= offset) code.pop();
      const isFenced = (code.at(-1)?.start ?? Infinity) <= offset;
      offset += line.text.length + 1;
      const [, indent, ...names] = (line.text.length < 500 && INCLUDE.exec(line.text)) || [];
      const name = names.find(Boolean);
      if (!name) {
        expanded.push([line]);
        continue;
      }
      const isWhole = ![line, ...lines.slice(index + 1, index + 4)].some((one) => SELECTS.test(one.text));
      const included = isWhole && depth < MOST.depth && room-- > 0 ? await file.included?.(name) : undefined;
      if (!included || included.size > MOST.bytes) {
        // In code it may be an example of how to include.
        const isExample = isFenced || indent !== "";
        if (!isExample) missing.add(name);
        expanded.push([isExample ? line : { ...line, text: "" }]);
        continue;
      }
      const content = (await readText(included, options)).trimEnd();
      const shown = line.text.includes("literalinclude")
        ? `::\n\n${content.replace(/^/gm, "   ")}\n`
        : content;
      const inner = await expand(shown, included, depth + 1);
      expanded.push(inner.map((one) => ({ text: indent + one.text, number: line.number })));
    }
    return expanded.flat();
  }

  const lines = await expand(text, page, 0);
  if (missing.size > 0)
    options.warn(
      `${page.source} includes text that was left out: ${[...missing].slice(0, 3).join(", ")}. Quoth includes only whole files from the ingested folder.`,
    );
  return lines;
}

/** What a page reads as with its includes, so that it is read again when one of them changes. Empty if it has none. */
export async function includingText(page: DocumentFile, { encoding }: ReadOptions): Promise<string> {
  const quiet = { encoding, warn() {} };
  const text = page.included ? await readText(await gunzipped(page), quiet) : "";
  const lines = INCLUDE.test(text) ? await withIncludes(text, page, quiet) : [];
  return lines.map((line) => line.text).join("\n");
}
