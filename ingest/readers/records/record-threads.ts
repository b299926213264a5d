import { counted } from "../../../core/counted.ts";
import { digest } from "../../../core/digest.ts";
import type { Thread } from "../../../core/thread.ts";
import { badFile } from "../../files/file-errors.ts";
import { decodeEntities } from "../../markup/html.ts";
import { splitTags } from "../fields.ts";
import { conversationThread, type Message, type ThreadHead, toPost } from "../messages/conversation.ts";
import { confirms, saysNothing } from "../messages/remarks.ts";
import { lettersOf } from "../prose/question-signs.ts";
import { numbered } from "../wording.ts";
import type { Reading } from "./choose-fields.ts";
import { asksSomething, looksLikeHtml } from "./field-contents.ts";
import type { FieldValue, FieldValues } from "./field-values.ts";
import { ASKER, askerOf, HELPER, toMessage } from "./record-messages.ts";

export interface RecordContext {
  source: string;
  /** For a table: such as `sheet "Billing", `, or empty, to go before a row's number. */
  sheet?: string;
  headerRow?: number;
  warn(message: string): void;
}

/** A question, and all that its records say after it. */
interface Draft {
  head: ThreadHead;
  opening: Message;
  answers: Message[];
  replies: Message[];
}

const MAX_TITLE_CHARACTERS = 200;

function titleOf(question: string): string {
  const line = question.trim().split("\n", 1)[0]!.trim();
  if (line.length <= MAX_TITLE_CHARACTERS) return line;
  return `${line.slice(0, MAX_TITLE_CHARACTERS).replace(/ \S*$|[\ud800-\udbff]$/, "")}…`;
}

/** In a chat, each new question opens a thread: the answer to the second is no answer to the first. */
function exchangesOf(messages: Message[]): Message[][] {
  const exchanges: Message[][] = [];
  for (const [index, message] of messages.entries()) {
    const before = messages[index - 1];
    const { body, writer } = message;
    const goesOn = (): boolean =>
      confirms(body) || saysNothing(body) || (before!.body.trimEnd().endsWith("?") && !asksSomething(body));
    if (writer === ASKER && (exchanges.length === 0 || (before?.writer === HELPER && !goesOn())))
      exchanges.push([]);
    exchanges.at(-1)?.push(message);
  }
  return exchanges;
}

function threadsOf({ head, opening, answers, replies }: Draft): Thread[] {
  const format = [opening, ...answers, ...replies].some(({ body }) => looksLikeHtml(body))
    ? "markdown"
    : head.format;
  const [first] = replies;
  const hasSides = replies.some(({ writer }) => writer === ASKER);
  if (!opening.body && first) {
    const exchanges = hasSides
      ? exchangesOf(replies)
      : [first.writer === HELPER ? [opening, ...replies] : replies];
    return exchanges.map(([question, ...others], index) => {
      const id = head.id && index > 0 ? `${head.id}/${index + 1}` : head.id;
      return conversationThread({ ...head, id, format }, question!, others);
    });
  }
  // A help desk lists the description again as the first comment.
  const wording = ({ body }: Message): string => lettersOf(body.replace(/<[^<>]*>/g, ""));
  const repeats =
    first &&
    wording(first) !== "" &&
    wording(opening).endsWith(wording(first)) &&
    wording(first).length * 3 > wording(opening).length;
  const asker = hasSides ? ASKER : repeats ? (first.writer ?? opening.writer) : opening.writer;
  const sided = replies
    .slice(repeats ? 1 : 0)
    .map((reply) => (reply.writer && reply.writer === opening.writer ? { ...reply, writer: asker } : reply));
  const thread = conversationThread({ ...head, format }, { ...opening, writer: asker }, sided);
  return [{ ...thread, answers: [...answers.map(toPost), ...thread.answers] }];
}

function valuesAt(values: FieldValues, ...paths: string[][]): FieldValue[] {
  const found: FieldValue[] = [];
  for (const some of paths)
    for (const path of some) for (const value of values.get(path) ?? []) found.push(value);
  return found;
}

/** What a record asks. Its opening is empty where it is a chat, whose first message is the question. */
function questionOf(
  values: FieldValues,
  reading: Reading,
  isTable: boolean,
): Pick<Draft, "head" | "opening"> | undefined {
  const [title] = valuesAt(values, reading.title);
  const asked = valuesAt(values, reading.question, reading.details);
  const [reply] = valuesAt(values, reading.replies);
  const first = asked[0] ?? title;
  const opensWithAsker = (message: ReturnType<typeof toMessage>): boolean =>
    typeof message !== "string" && message.writer === ASKER;
  const isChat =
    reply?.isListed &&
    asked.length === 0 &&
    (!title || !/comment|repl|note/i.test(reading.replies[0]!) || opensWithAsker(toMessage(reply)));
  if (!first && !isChat) return undefined;
  const named = title ?? first;
  const isHtml = named && looksLikeHtml(named.text);
  const [id, url] = [reading.id, reading.url].map((paths) => valuesAt(values, paths)[0]?.text.trim());
  const body = isChat ? "" : (asked.length > 0 ? asked : [first!]).map(({ text }) => text).join("\n\n");
  return {
    head: {
      id,
      title: named && titleOf(isHtml ? decodeEntities(named.text.replace(/<[^<>]*>/g, "")) : named.text),
      ...(isHtml && !title && { key: body }),
      url,
      tags: splitTags(
        valuesAt(values, reading.tags)
          .map(({ text }) => text)
          .join(),
      ),
      format: isTable ? "text" : "markdown",
    },
    opening: { body, ...(first && reading.replies.length > 0 && askerOf(first.holder)) },
  };
}

/**
 * Records that repeat a question add answers to it, and so does a table's row that leaves it empty. A first pass
 * only groups their places, so that the threads are never all in memory.
 */
export function* recordThreads(
  size: number,
  recordAt: (index: number) => { number: number; values: FieldValues },
  reading: Reading,
  { source, sheet, warn }: RecordContext,
): Generator<Thread> {
  const isTable = sheet !== undefined;
  const groups = new Map<unknown, number[]>();
  const [unanswered, continued, unasked, unscored] = [[], [], [], []] as [
    number[],
    number[],
    number[],
    number[],
  ];
  let group: number[] | undefined;
  for (let index = 0; index < size; index++) {
    const { number, values } = recordAt(index);
    const { head, opening } = questionOf(values, reading, isTable) ?? {};
    const isAnswered = valuesAt(values, reading.answer, reading.replies).length > 0;
    if (head) {
      const key = opening!.body ? digest(24, head.id, head.title, head.tags, opening!.body) : index;
      group = groups.get(key) ?? groups.set(key, [index]).get(key);
    } else if (!isTable) {
      unasked.push(number);
      continue;
    } else if (!group && isAnswered) {
      throw badFile(
        { source, at: `${sheet}row ${number}` },
        "it has an answer but no question. Fill the question in.",
      );
    }
    if (group?.[0] !== index) group?.push(index);
    if (!isAnswered) unanswered.push(number);
    else if (!head) continued.push(number);
  }

  let hidden = 0;
  for (const indexes of groups.values()) {
    const records = indexes.map(recordAt);
    const messagesAt = (paths: string[]): Message[] =>
      records.flatMap(({ number, values }) =>
        valuesAt(values, paths).flatMap((value) => {
          const message = toMessage(value);
          if (message === "private") hidden++;
          if (typeof message === "string") return [];
          const { hasBadScore, ...rest } = message;
          if (hasBadScore && unscored.at(-1) !== number) unscored.push(number);
          return { ...rest, url: rest.url ?? valuesAt(values, reading.url)[0]?.text.trim() };
        }),
      );
    const question = questionOf(records[0]!.values, reading, isTable)!;
    yield* threadsOf({
      ...question,
      answers: messagesAt(reading.answer),
      replies: messagesAt(reading.replies),
    });
  }

  const tell = (numbers: number[], remark: string): void => {
    if (numbers.length > 0)
      warn(`${source}, ${sheet ?? ""}${numbered(isTable ? "row" : "record", numbers)}: ${remark}`);
  };
  tell(unanswered, "no answer is given.");
  tell(continued, "no question is given, so the answer went to the question above.");
  tell(unasked, "no question is given, so it was left out.");
  tell(unscored, "the score is no whole number, and was left out.");
  if (hidden > 0) warn(`${source}: left out ${counted(hidden, "comment")} marked private or internal.`);
}
