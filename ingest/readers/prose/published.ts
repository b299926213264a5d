import GithubSlugger from "github-slugger";
import { fencedRanges } from "../../../text/fences.ts";
import type { Outline } from "./outline.ts";

/** A repository's viewer shows each file under its own name. */
const VIEWER = /\/(blob|tree|src\/branch)\//;
const LINK = /`[^`\n]{1,300}`|(?<=\]\()([^\s()]{1,500})(?=\)| ")/g;

/** Where a site's generator puts the file at this address: `a/b.md` at `a/b/`, and `a/b.rst` at `a/b.html`. */
export function pageAddress(fileAddress: string): string {
  if (VIEWER.test(fileAddress)) return fileAddress;
  return fileAddress
    .replace(/(?:\/(?:_?index|readme))?\.(?:mdx?|markdown)(?=#|$)/i, "/")
    .replace(/\.(?:re?st|adoc|asciidoc)(?=#|$)/i, ".html");
}

/** How Sphinx and Asciidoctor make a heading's anchor. Markdown's generators nearly all do as GitHub does. */
function sluggerFor(fileAddress: string): (heading: string) => string {
  const joined = (heading: string, joint: string): string =>
    (heading.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).join(joint);
  if (/\.re?st$/i.test(fileAddress)) return (heading) => joined(heading, "-").replace(/^[\d-]+/, "");
  if (/\.(adoc|asciidoc)$/i.test(fileAddress)) return (heading) => `_${joined(heading, "_")}`;
  const slugger = new GithubSlugger();
  return (heading) => slugger.slug(heading);
}

/** Gives the headings of a file that is published the anchors that they get there, and makes its links lead there. */
export function publish(outline: Outline, fileAddress: string): void {
  const slug = sluggerFor(fileAddress);
  for (const block of outline.blocks) if (block.kind === "heading") block.anchor ??= slug(block.text);
  const markdown = outline.lines.join("\n");
  const code = fencedRanges(markdown).reverse();
  const linked = markdown.replace(LINK, (whole, target: string | undefined, offset: number) => {
    while (code.length > 0 && code.at(-1)!.end <= offset) code.pop();
    const isRelative =
      target && /[./#]/.test(target) && !URL.canParse(target) && URL.canParse(target, fileAddress);
    return isRelative && (code.at(-1)?.start ?? Infinity) > offset
      ? pageAddress(new URL(target, fileAddress).href)
      : whole;
  });
  outline.lines = linked.split("\n");
}
