import type { Thread, ThreadPost } from "../../../core/thread.ts";
import { decodeEntities, htmlToMarkdown } from "../../markup/html.ts";
import { wholeNumber } from "../fields.ts";
import { splitTags } from "../prose/question-signs.ts";
import { isRecord } from "./data.ts";
import type { ServiceReader } from "./service.ts";

type Item = Record<string, unknown>;

/** Any property may be one value or a list of them. */
const listOf = (value: unknown): unknown[] => [value ?? []].flat();

function textOf(value: unknown): string | undefined {
  const [first] = listOf(value);
  if (isRecord(first)) return textOf(first["@value"] ?? first.name);
  return typeof first === "string" || typeof first === "number"
    ? String(first).trim() || undefined
    : undefined;
}

function markdownOf(value: unknown): string {
  const text = textOf(value) ?? "";
  const html = /^&lt;\w+/.test(text) ? decodeEntities(text) : text;
  return /<\/\w+>|<br\b/.test(html) ? htmlToMarkdown(html) : html;
}

function* itemsIn(value: unknown): Generator<Item> {
  if (isRecord(value)) yield value;
  if (typeof value === "object" && value !== null)
    for (const inner of Object.values(value)) yield* itemsIn(inner);
}

/** Every schema.org `Question` in a value: in a `FAQPage`, a `QAPage`, a `@graph`, or alone. */
export function schemaOrgThreads(value: unknown): Thread[] {
  const questions: Item[] = [];
  const named = new Map<unknown, Item>();
  for (const item of itemsIn(value)) {
    // Such markup is often written by hand, so a mistyped type must not lose its question.
    const isTyped = listOf(item["@type"]).some((type) => /(^|[/:])Question$/.test(String(type)));
    if (isTyped || ("@type" in item && "acceptedAnswer" in item)) questions.push(item);
    if ("@id" in item && Object.keys(item).length > 1) named.set(item["@id"], item);
  }
  const resolved = (one: unknown): Item =>
    !isRecord(one) ? { text: one } : "text" in one ? one : (named.get(one["@id"]) ?? one);
  const postOf = (item: Item): ThreadPost => ({
    body: markdownOf(item.text),
    score: wholeNumber(textOf(item.upvoteCount)),
    author: textOf(item.author),
    url: textOf(item.url),
  });

  return questions.flatMap((item): Thread | [] => {
    const title = splitTags(
      decodeEntities(textOf(item.name ?? item.headline) ?? "").replace(/\s+/g, " "),
    ).words;
    const question = postOf(item);
    const [accepted = [], suggested = []] = [item.acceptedAnswer, item.suggestedAnswer].map((list) =>
      listOf(list).map(resolved).map(postOf),
    );
    const others = suggested.filter(({ body }) => body !== accepted[0]?.body);
    // In a FAQ each lone answer is "accepted", which says nothing.
    const isDiscussion = others.length > 0 || question.body !== "";
    const answers = [
      ...accepted.map((post) => (isDiscussion ? { ...post, accepted: true } : post)),
      ...others,
    ];
    if (!title && !question.body) return [];
    return {
      title: title || undefined,
      ...(question.url && { url: question.url }),
      format: "markdown",
      question: { ...question, body: question.body || title },
      answers: answers.filter(({ body }) => body),
    };
  });
}

export const readSchemaOrg: ServiceReader = (values) => {
  const threads = schemaOrgThreads(values);
  return threads.length > 0 ? threads : undefined;
};
