import { fencedCode } from "../../../text/fences.ts";
import { type Data, isRecord, recordsAt, textAt } from "../json/data.ts";
import { namesPosts } from "./field-names.ts";

export interface FieldValue {
  text: string;
  /** The object that it stands in, which may also tell who wrote it. */
  holder: Data;
  /** It comes from a list of objects. */
  isListed: boolean;
}

/** A record's texts by their paths, such as `fields.comment.comments.body`. A list gives several under one path. */
export type FieldValues = Map<string, FieldValue[]>;

const MAX_PATH_STEPS = 6;

/** A node of Atlassian's document format, in which Jira gives its texts, as Markdown. */
function documentText(node: Data): string {
  const parts = recordsAt(node, "content").map(documentText);
  const own =
    textAt(node, "attrs.text", "attrs.url") ?? (typeof node.text === "string" ? node.text : undefined);
  const link = recordsAt(node, "marks")
    .map((mark) => textAt(mark, "attrs.href"))
    .find(Boolean);
  if (own !== undefined) return link ? `[${own}](${link})` : own;
  if (node.type === "hardBreak") return "\n";
  if (node.type === "codeBlock")
    return fencedCode(parts.join(""), /^\w*/.exec(textAt(node, "attrs.language") ?? "")![0]);
  if (node.type === "bulletList" || node.type === "orderedList") {
    const marker = (index: number): string => (node.type === "bulletList" ? "- " : `${index + 1}. `);
    return parts.map((item, index) => marker(index) + item.replaceAll("\n", "\n   ")).join("\n");
  }
  return parts.join(node.type === "paragraph" || node.type === "heading" ? "" : "\n\n");
}

/** A value that is one text, though perhaps in pieces, as the `content` of a chat model's message may be. */
function textOf(value: unknown, key: string): string | undefined {
  if (isRecord(value)) return value.type === "doc" ? documentText(value) : undefined;
  if (!Array.isArray(value)) return value == null ? "" : String(value);
  const isPiece = (item: unknown): boolean =>
    typeof item === "string" || (isRecord(item) && !("role" in item || "parts" in item));
  return /^(content|parts)$/.test(key) && value.every(isPiece)
    ? value.flatMap((item) => (typeof item === "string" ? item : (textAt(item, "text") ?? []))).join("\n\n")
    : undefined;
}

/** Lists of objects are entered only where they hold the record's own posts, unless `entersAll`. */
export function fieldValues(record: Data, { entersAll = false } = {}): FieldValues {
  const fields: FieldValues = new Map();
  function visit(value: unknown, steps: string[], from: Omit<FieldValue, "text">): void {
    const text = steps.length > 0 ? textOf(value, steps.at(-1)!) : undefined;
    if (text !== undefined) {
      const path = steps.join(".");
      const values = fields.get(path) ?? fields.set(path, []).get(path)!;
      if (text.trim()) values.push({ text, ...from });
    } else if (Array.isArray(value)) {
      const enters = value.some(isRecord) && (entersAll || steps.some(namesPosts));
      for (const item of value)
        if (!isRecord(item) || enters)
          visit(item, steps, { ...from, isListed: from.isListed || isRecord(item) });
    } else if (isRecord(value) && steps.length < MAX_PATH_STEPS) {
      for (const [key, inner] of Object.entries(value)) {
        // The replies to a comment are comments too.
        const isNested = from.isListed && /^(replies|children|comments)$/.test(key) && Array.isArray(inner);
        visit(inner, isNested ? steps : [...steps, key], { ...from, holder: value });
      }
    }
  }
  visit(record, [], { holder: record, isListed: false });
  return fields;
}
