import { fencedCode } from "../../../text/fences.ts";
import { isYes, wholeNumber } from "../fields.ts";
import { type Data, isRecord, textAt, valueAt } from "../json/data.ts";
import type { Message } from "../messages/conversation.ts";
import { nameKey } from "./field-names.ts";
import type { FieldValue } from "./field-values.ts";

/** The two sides of a chat or a help desk, as `Message.writer` where the data names roles and not people. */
export const [ASKER, HELPER] = ["the asker", "a helper"];

const ASKING_ROLE = /^(user|human|customer|client|end.?user|requester|visitor|prompter|contact|lead)$/i;
const HELPING_ROLE = /^(assistant|gpt|chatgpt|model|ai|bot|agent|support|admin|operator)$/i;
const UNSPOKEN_ROLE = /^(system|developer|tool|function(_call|_response)?|observation)$/i;
/** Jira's CSV opens each comment with its time and its author. */
const STAMP = /^\d{1,4}[/.-]\w{1,9}[/.-]\d{1,4}[ T,]{1,2}\d{1,2}:\d\d[^;\n]{0,20};([^;\n]{0,130});/;
const PRIVATE_OPENING =
  /^\s*([[(](internal|private)( note| comment)?[\])]|(internal|private) (note|comment) ?:)/i;

const shortNames = new Map<string, { name: string; isPrefixed: boolean }>();
const MAX_REMEMBERED_NAMES = 10_000;

/** `Comment author` counts as `author`. Every record has the same few names, so each is worked out once. */
function shortNameOf(key: string): { name: string; isPrefixed: boolean } {
  if (!shortNames.has(key)) {
    if (shortNames.size >= MAX_REMEMBERED_NAMES) shortNames.clear();
    const name = nameKey(key).replace(/^(answer|comment|reply|note)?(is(?!sue))?(?=.{3})/, "");
    shortNames.set(key, { name, isPrefixed: name !== nameKey(key) });
  }
  return shortNames.get(key)!;
}

type LookUp = (...names: string[]) => unknown;

/** Looks up what an object says under the first of some names. */
function lookUp(holder: Data): LookUp {
  const fields = new Map<string, unknown>();
  for (const [key, value] of Object.entries(holder)) {
    const { name, isPrefixed } = shortNameOf(key);
    if (value != null && value !== "" && (isPrefixed || !fields.has(name))) fields.set(name, value);
  }
  return (...names) => fields.get(names.find((name) => fields.has(name)) ?? "");
}

const scalar = (value: unknown): string | undefined =>
  value == null || typeof value === "object" ? undefined : String(value).trim() || undefined;

const nameOf = (person: unknown): string | undefined =>
  scalar(person) ?? textAt(person, "displayName", "name", "login", "username", "email");
const idOf = (person: unknown): string | undefined => textAt(person, "accountId", "id") ?? nameOf(person);

/** Who opened a ticket, in the terms of its comments' `writer`. */
export function askerOf(holder: Data): Pick<Message, "author" | "writer"> {
  const field = lookUp(holder);
  const person = field("requester", "reporter", "creator", "customer", "asker");
  return { author: nameOf(person), writer: scalar(field("requesterid", "reporterid")) ?? idOf(person) };
}

function isPrivate(field: LookUp, text: string): boolean {
  const [visibility, shown] = [field("visibility"), scalar(field("public", "jsdpublic"))];
  return (
    isYes(scalar(field("private", "internal"))) ||
    /^(false|no|n|0)$/i.test(shown ?? "") ||
    // Jira limits a comment to a role or a group, or marks it in a property.
    [field("properties")].flat().some((property) => valueAt(property, "value.internal") === true) ||
    (isRecord(visibility) && "value" in visibility) ||
    [visibility, field("parttype", "messagetype")].some((mark) =>
      /^(private|internal|note$)/i.test(scalar(mark) ?? ""),
    ) ||
    /^(private|internal)[ _-]?(note|comment)$/i.test(scalar(field("type")) ?? "") ||
    PRIVATE_OPENING.test(text)
  );
}

/** Jira's own markup for code and mentions. */
function withoutWikiMarkup(text: string): string {
  const pieces = text.split(/\{(?:code|noformat)(?::([^{}\n]{0,80}))?\}/);
  if (pieces.length < 5) return text;
  return pieces
    .map((piece = "", index) => {
      if (index % 2 === 1) return "";
      const language = /^\w+$/.exec(pieces[index - 1] ?? "")?.[0] ?? "";
      return index % 4 === 2 ? `\n${fencedCode(piece.replace(/^\n|\n$/g, ""), language)}\n` : piece;
    })
    .join("")
    .trim();
}

/** An answer with what its record says of it, or why it is left out. */
export function toMessage({
  text,
  holder,
  isListed,
}: FieldValue): (Message & { hasBadScore?: boolean }) | "private" | "unspoken" {
  const field = lookUp(holder);
  const [stamp = "", stamped] = STAMP.exec(text) ?? [];
  const body = withoutWikiMarkup(text.slice(stamp.length));
  if (isPrivate(field, body)) return "private";
  const person =
    field("author", "answeredby", "autor", "auteur") ??
    (isListed ? field("user", "from", "sender", "speaker") : undefined);
  const role =
    scalar(field("role", "authorrole", "authortype", "sendertype")) ??
    textAt(person, "role", "type") ??
    (isListed ? scalar(person ?? field("type")) : "") ??
    "";
  if (isListed && UNSPOKEN_ROLE.test(role)) return "unspoken";
  const incoming = field("incoming");
  const side =
    ASKING_ROLE.test(role) || incoming === true ? ASKER : HELPING_ROLE.test(role) ? HELPER : undefined;
  const score = scalar(field("score", "votes", "upvotes"));
  // An account's id is no name to show.
  const author =
    stamped?.replace(/^[\da-f:-]{20,}$/, "") || (side && person === role ? undefined : nameOf(person));
  return {
    body,
    score: wholeNumber(score),
    accepted: isYes(scalar(field("accepted"))) || undefined,
    author,
    url: isListed ? scalar(field("htmlurl", "url", "permalink")) : undefined,
    writer: side ?? stamped ?? scalar(field("authorid", "userid")) ?? idOf(person),
    isBot:
      isYes(scalar(field("bot"))) ||
      textAt(person, "accountType") === "app" ||
      textAt(holder, "author_id") === "-1",
    ...(score !== undefined && wholeNumber(score) === undefined && { hasBadScore: true }),
  };
}
