import { splitTags } from "../fields.ts";

export const FRONT_MATTER =
  /^(?:---[ \t]*\n(?=(?:#.*\n){0,9}[\w-]+:)[^]{0,200000}?\n(?:---|\.\.\.)|\+\+\+[ \t]*\n[^]{0,5000}?\n\+\+\+)(?=[ \t]*(?:\n|$))/;

/** One of the fields that are read, with the lines that are indented or listed under it. */
const FIELD = /^(title|tags|draft|published|slug|permalink) *[:=] ?(.*(?:\n[ \]-].*){0,100})/gm;

export interface FrontMatter {
  title?: string;
  tags?: string[];
  isDraft: boolean;
  /** Its address on the site, if that is not made from the file's name. */
  slug?: string;
}

/** Each field is parsed by itself, so that a broken one costs no other. TOML writes these values as YAML does. */
export async function readFrontMatter(text: string): Promise<FrontMatter> {
  const matter = FRONT_MATTER.exec(text)?.[0].slice(0, -3) ?? "";
  const fields = new Map<string, unknown>();
  for (const [, name, value] of matter.matchAll(FIELD)) {
    const { parseDocument } = await import("yaml");
    const parsed = parseDocument(value!.slice(0, 5000), { schema: "failsafe", logLevel: "silent" });
    const isSound =
      parsed.errors.length === 0 &&
      !value!.includes("*") &&
      (name === "tags" || !value!.includes(": ") || /^["']/.test(value!));
    fields.set(name!, isSound ? parsed.toJS() : value!.trim().replace(/^(["'])(.*)\1$/, "$2"));
  }
  const words = (name: string): string | undefined => {
    const value = fields.get(name);
    return (typeof value === "string" && value.replace(/\s+/g, " ").trim()) || undefined;
  };
  const tags = fields.get("tags");
  return {
    title: words("title"),
    tags: Array.isArray(tags)
      ? tags.filter((tag) => typeof tag === "string")
      : splitTags(words("tags") ?? ""),
    isDraft: /^(true|yes)$/i.test(words("draft") ?? "") || /^(false|no)$/i.test(words("published") ?? ""),
    slug: words("permalink") ?? words("slug"),
  };
}
