import type { VNode } from "preact";
import type { Answer } from "../../../answer/answer.ts";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icon.tsx";
import { Problem } from "../parts/messages.tsx";
import { copy } from "../parts/take-away.ts";
import { count } from "../wording.ts";
import { AnswerText } from "./answer-text.tsx";
import { answerAsMarkdown } from "./as-markdown.ts";
import { retry, streams } from "./asking.ts";
import type { Chat, Turn } from "./chats.ts";
import { Feedback } from "./feedback.tsx";
import { Sources } from "./sources.tsx";

/** A longer question is most likely pasted output, and is set as such. */
const LONG_QUESTION = 220;

function Origin({ answer: { found, mode, citations } }: { answer: Answer }): VNode {
  const sources = count(citations.length, "source");
  const [kind, icon, words] = !found
    ? (["refused", "search", "Not found"] as const)
    : mode === "quoted"
      ? (["quoted", "quote", `Quoted from ${sources}`] as const)
      : (["generated", "model", `Written by a model from ${sources}`] as const);
  return (
    <p class={`origin ${kind}`}>
      <Icon name={icon} />
      {words}
    </p>
  );
}

function withoutNotice({ answer, notice }: Answer): string {
  return notice && answer.endsWith(notice) ? answer.slice(0, -notice.length) : answer;
}

const squeezed = (text: string): string => text.trim().replace(/\s+/g, " ").toLowerCase();

export function TurnView({ chat, turn }: { chat: Chat; turn: Turn }): VNode {
  const { id, question, answer, partial, error } = turn;
  const stream = streams.value[id];
  const text = answer ? withoutNotice(answer) : (stream?.text.value ?? partial);
  const isLong = question.length > LONG_QUESTION || question.includes("\n");
  return (
    <article class="column turn" aria-busy={Boolean(stream)}>
      <h2 class={isLong ? "question long" : "question"} tabIndex={isLong ? 0 : undefined}>
        {question}
      </h2>
      {answer && squeezed(answer.query) !== squeezed(question) && (
        <p class="taken-as">
          Taken to mean <q>{answer.query}</q>
        </p>
      )}
      {answer && <Origin answer={answer} />}
      {stream && <p class="origin working">{text ? "Answering" : "Looking through the threads"}</p>}
      <div class="answer">{text && <AnswerText text={text} turnId={id} citations={answer?.citations} />}</div>
      {answer?.notice && <p class="note">{answer.notice}</p>}
      {answer && <Sources answer={answer} turnId={id} />}
      {error && <Problem>{error}</Problem>}
      {!answer && !stream && !error && <p class="note">Stopped before the answer was finished.</p>}
      {!stream && (
        <div class="actions">
          {answer?.found && (
            <Button icon="copy" onClick={() => copy(answerAsMarkdown(answer), "Copied, with its sources")}>
              Copy
            </Button>
          )}
          {turn === chat.turns.at(-1) && (
            <Button icon="retry" onClick={() => retry(chat)}>
              Retry
            </Button>
          )}
          {answer && <Feedback chat={chat} turn={turn} answer={answer} />}
        </div>
      )}
    </article>
  );
}
