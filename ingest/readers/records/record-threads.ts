import type { Thread } from "../../../core/thread.ts";
import { badFile } from "../../files/file-errors.ts";
import { splitTags } from "../fields.ts";
import { conversationThread, type Message, type ThreadHead, toPost } from "../messages/conversation.ts";
import { confirms, saysNothing } from "../messages/remarks.ts";
import { lettersOf } from "../prose/question-signs.ts";
import { counted, numbered } from "../wording.ts";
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
    const exchanges = hasSides ? exchangesOf(replies) : [replies];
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

/** Records that repeat a question add answers to it, and so does a table's row that leaves it empty. */
export function recordThreads(
  records: Iterable<{ number: number; values: FieldValues }>,
  reading: Reading,
  { source, sheet, warn }: RecordContext,
): Thread[] {
  const isTable = sheet !== undefined;
  const drafts = new Map<unknown, Draft>();
  const noted = {
    unanswered: [] as number[],
    continued: [] as number[],
    unscored: [] as number[],
    unasked: [] as number[],
  };
  let draft: Draft | undefined;
  let hidden = 0;

  for (const { number, values } of records) {
    const at = (paths: string[]): FieldValue[] => paths.flatMap((path) => values.get(path) ?? []);
    const [title, questions, details] = [reading.title, reading.question, reading.details].map(at) as [
      FieldValue[],
      FieldValue[],
      FieldValue[],
    ];
    const [id, url] = [reading.id, reading.url].map((paths) => at(paths)[0]?.text.trim());
    const [answers, replies] = [reading.answer, reading.replies].map((paths) =>
      at(paths).flatMap((value) => {
        const message = toMessage(value);
        if (message === "private") hidden++;
        if (typeof message === "string") return [];
        const { badScore, ...rest } = message;
        if (badScore && noted.unscored.at(-1) !== number) noted.unscored.push(number);
        return { ...rest, url: rest.url ?? url };
      }),
    ) as [Message[], Message[]];

    const asked = [...questions, ...details];
    const first = asked[0] ?? title[0];
    const isChat =
      at(reading.replies).some(({ isListed }) => isListed) &&
      asked.length === 0 &&
      (!first || replies[0]?.writer === ASKER || !/comment|repl|note/i.test(reading.replies[0]!));
    if (first || isChat) {
      const body = isChat ? "" : (asked.length > 0 ? asked : title).map(({ text }) => text).join("\n\n");
      const named = title[0] ?? first;
      const head: ThreadHead = {
        id,
        title: named && !looksLikeHtml(named.text) ? titleOf(named.text) : undefined,
        url,
        tags: splitTags(
          at(reading.tags)
            .map(({ text }) => text)
            .join(),
        ),
        format: isTable ? "text" : "markdown",
      };
      const key = isChat ? number : JSON.stringify([id, head.title, head.tags, body]);
      draft = drafts.get(key) ?? {
        head,
        opening: { body, ...(first && reading.replies.length > 0 && askerOf(first.holder)) },
        answers: [],
        replies: [],
      };
      drafts.set(key, draft);
    } else if (!isTable) {
      noted.unasked.push(number);
      continue;
    } else if (!draft && answers.length + replies.length > 0) {
      throw badFile(
        { source, at: `${sheet}row ${number}` },
        "it has an answer but no question. Fill the question in.",
      );
    }
    for (const answer of answers) draft?.answers.push(answer);
    for (const reply of replies) draft?.replies.push(reply);
    if (at([...reading.answer, ...reading.replies]).length === 0) noted.unanswered.push(number);
    else if (!first && !isChat) noted.continued.push(number);
  }

  const tell = (numbers: number[], remark: string): void => {
    if (numbers.length > 0)
      warn(`${source}, ${sheet ?? ""}${numbered(isTable ? "row" : "record", numbers)}: ${remark}`);
  };
  tell(noted.unanswered, "no answer is given.");
  tell(noted.continued, "no question is given, so the answer went to the question above.");
  tell(noted.unasked, "no question is given, so it was left out.");
  tell(noted.unscored, "the score is no whole number, and was left out.");
  if (hidden > 0) warn(`${source}: left out ${counted(hidden, "comment")} marked private or internal.`);
  return [...drafts.values()].flatMap(threadsOf);
}
