import { withoutTerminalCodes } from "../../../core/terminal-codes.ts";
import type { Thread } from "../../../core/thread.ts";
import type { DocumentFile } from "../../files/document-file.ts";
import type { ReadOptions } from "../reader.ts";
import type { FrontMatter } from "./front-matter.ts";
import { withIncludes } from "./includes.ts";
import { outlineConverted } from "./markdown-outline.ts";
import type { SourceLine } from "./outline.ts";
import { threadsInOutline } from "./prose-threads.ts";
import { pageAddress, publish } from "./published.ts";

export interface SourcePage extends Pick<FrontMatter, "title" | "slug"> {
  text: string;
  toMarkdownLines(text: string): SourceLine[];
  /** A question's id is made from its heading as the file has it, and not from the Markdown. */
  keysAsWritten?: boolean;
}

/** The threads of a file that a site's generator would make a page of: Markdown, reStructuredText or AsciiDoc. */
export async function threadsInSourcePage(
  page: SourcePage,
  file: DocumentFile,
  options: ReadOptions,
): Promise<Thread[]> {
  const lines = await withIncludes(page.text, file, options);
  const converted = page.toMarkdownLines(withoutTerminalCodes(lines.map(({ text }) => text).join("\n")));
  const outline = outlineConverted(
    converted.map(({ text, number }) => ({ text, number: lines[number - 1]!.number })),
  );
  for (const block of page.keysAsWritten ? outline.blocks : [])
    if (block.kind === "heading")
      block.written = lines[converted[block.start]!.number - 1]!.text.replace(/^=+ +/, "").trim();
  if (options.address) publish(outline, options.address);
  return threadsInOutline(outline, file.source, {
    title: page.title,
    address: addressOf(page, file, options),
  });
}

/** A slug that starts with a slash counts from the top of the ingested folder. */
function addressOf({ slug }: SourcePage, file: DocumentFile, { address }: ReadOptions): string | undefined {
  if (!address || file.address) return address;
  if (!slug || /[:\\]|\/\//.test(slug) || pageAddress(address) === address) return pageAddress(address);
  const up = slug.startsWith("/") ? "../".repeat(Math.max(0, file.source.split("/").length - 2)) : "";
  return new URL(`${up}./${slug.replace(/^\//, "")}`, address).href;
}
