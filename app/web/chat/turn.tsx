import type { VNode } from "preact";
import type { Answer } from "../../../answer/answer.ts";
import { Button } from "../parts/button.tsx";
import { Icon, type IconName } from "../parts/icon.tsx";
import { Problem } from "../parts/messages.tsx";
import { copy } from "../parts/take-away.ts";
import { count } from "../wording.ts";
import { AnswerText } from "./answer-text.tsx";
import { answerAsMarkdown } from "./as-markdown.ts";
import { ask, retry, streams } from "./asking.ts";
import type { Chat, Turn } from "./chats.ts";
import { Feedback } from "./feedback.tsx";
import { Sources } from "./sources.tsx";

/** A longer question is most likely pasted output, and is set as such. */
const LONG_QUESTION = 220;

function originOf({
  found,
  certainty,
  mode,
  citations,
}: Answer): [kind: string, icon: IconName, words: string] {
  if (!found) return ["refused", "search", "Not found"];
  if (citations.length === 0) return ["listing", "library", "About these documents"];
  const from = `${mode === "quoted" ? "Quoted" : "Written by a model"} from ${count(citations.length, "source")}`;
  if (certainty === "unsure") return ["unsure", "alert", `Unsure · ${from}`];
  return [mode, mode === "quoted" ? "quote" : "model", from];
}

function Origin({ answer }: { answer: Answer }): VNode {
  const [kind, icon, words] = originOf(answer);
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
      <h2 dir="auto" class={isLong ? "question long" : "question"} tabIndex={isLong ? 0 : undefined}>
        {question}
      </h2>
      {answer && !squeezed(question).includes(squeezed(answer.query)) && !answer.query.includes("\n") && (
        <p class="taken-as">
          {squeezed(answer.query).endsWith(squeezed(question)) || turn === chat.turns[0]
            ? "Taken to mean"
            : "About"}{" "}
          <q>{answer.query}</q>
        </p>
      )}
      {answer && (answer.found || answer.related.length > 0) && <Origin answer={answer} />}
      {stream && <p class="origin working">{text ? "Answering" : "Looking through the threads"}</p>}
      <div class={answer?.certainty === "unsure" ? "answer unsure" : "answer"}>
        {text && <AnswerText text={text} turnId={id} citations={answer?.citations} />}
      </div>
      {answer?.notice && <p class="note">{answer.notice}</p>}
      {answer && <Sources answer={answer} turnId={id} />}
      {answer?.followUps && turn === chat.turns.at(-1) && (
        <div class="follow-ups" role="group" aria-label="Ask next">
          {answer.followUps.map((message) => (
            <Button key={message} look="outline" onClick={() => ask(message, chat)}>
              {message}
            </Button>
          ))}
        </div>
      )}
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
