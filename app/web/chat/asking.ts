import { type Signal, signal } from "@preact/signals";
import type { Answer, Message } from "../../../answer/answer.ts";
import type { Hit } from "../../../search/hit.ts";
import { streamAnswer } from "../api/ask.ts";
import { messageOf } from "../api/client.ts";
import { announce } from "../parts/messages.tsx";
import { address, go } from "../route.ts";
import { inTab } from "../storage.ts";
import { count } from "../wording.ts";
import { changeTurn, type Chat, newId, saveChat, type Turn } from "./chats.ts";

const MAX_HISTORY = 20;
/** How much of a post's text a chat keeps, for previews and excerpts. The rest is fetched with its thread. */
const KEPT = { cited: 8000, related: 600 };

export const draft = signal(inTab.read<string>("draft") ?? "");
draft.subscribe((text) => inTab.write("draft", text || undefined));

/** The answers that are on their way, by turn. */
export const streams = signal<Record<string, { text: Signal<string>; stop(): void } | undefined>>({});

function historyOf(turns: Turn[]): Message[] {
  const messages = turns.flatMap(({ question, answer }): Message[] =>
    answer
      ? [
          { role: "user", content: question },
          { role: "assistant", content: answer.answer },
        ]
      : [],
  );
  return messages.slice(-MAX_HISTORY);
}

function slim(answer: Answer): Answer {
  const cut = <T extends Hit>(hits: T[], length: number): T[] =>
    hits.map((hit) => ({ ...hit, text: hit.text.slice(0, length) }));
  return {
    ...answer,
    citations: cut(answer.citations, KEPT.cited),
    related: cut(answer.related, KEPT.related),
  };
}

function spoken({ answer, citations }: Answer): string {
  const text = answer.replace(/^`{3,}.*$/gm, "").replaceAll("`", "");
  return citations.length > 0 ? `Answer, from ${count(citations.length, "source")}: ${text}` : text;
}

async function answerAfter(earlier: Turn[], chatId: string, question: string): Promise<void> {
  const turn = { id: newId(), question };
  const controller = new AbortController();
  const text = signal("");
  streams.value = { ...streams.value, [turn.id]: { text, stop: () => controller.abort() } };
  saveChat({ id: chatId, askedAt: Date.now(), turns: [...earlier, turn] });
  if (draft.value.trim() === question) draft.value = "";
  announce("Looking for an answer.");
  try {
    const answer = await streamAnswer(
      { question, history: historyOf(earlier) },
      { signal: controller.signal, onDelta: (piece) => (text.value += piece) },
    );
    changeTurn(chatId, turn.id, { answer: slim(answer) });
    announce(spoken(answer));
  } catch (error) {
    const stopped = controller.signal.aborted;
    changeTurn(chatId, turn.id, { partial: text.value, error: stopped ? undefined : messageOf(error) });
    if (stopped) announce("Stopped.");
    else draft.value ||= question;
  } finally {
    const { [turn.id]: finished, ...others } = streams.value;
    streams.value = others;
  }
}

/** Asks in `chat`, or in a new one. A last turn that failed gives way to the new question. */
export function ask(question: string, chat?: Chat): void {
  const { id, turns } = chat ?? { id: newId(), turns: [] };
  void answerAfter(turns.at(-1)?.error ? turns.slice(0, -1) : turns, id, question.trim());
  go(address(`chat/${id}`));
}

export function retry({ id, turns }: Chat): void {
  const last = turns.at(-1);
  if (last) void answerAfter(turns.slice(0, -1), id, last.question);
}
