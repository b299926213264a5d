import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { Answer } from "../../../answer/answer.ts";
import { messageOf, request, send } from "../api/client.ts";
import { Button } from "../parts/button.tsx";
import { toast } from "../parts/messages.tsx";
import { changeTurn, type Chat, type Turn } from "./chats.ts";

type Verdict = NonNullable<Turn["feedback"]>["verdict"];

export function Feedback({ chat, turn, answer }: { chat: Chat; turn: Turn; answer: Answer }): VNode {
  const sending = useRef(false);
  const { question, feedback } = turn;

  async function record(verdict: Verdict): Promise<Turn["feedback"]> {
    if (feedback?.verdict === verdict) {
      await send(`feedback/${feedback.id}`, { method: "DELETE" });
      return undefined;
    }
    const after = chat.turns.slice(0, chat.turns.indexOf(turn)).findLast((one) => one.answer)?.question;
    const postIds = [...new Set(answer.citations.map(({ postId }) => postId))];
    const body = { id: feedback?.id, question, after, verdict, found: answer.found, postIds };
    return { id: (await request<{ id: string }>("feedback", { body })).id, verdict };
  }

  async function toggle(verdict: Verdict): Promise<void> {
    if (sending.current) return;
    sending.current = true;
    try {
      changeTurn(chat.id, turn.id, { feedback: await record(verdict) });
    } catch (error) {
      toast(messageOf(error));
    }
    sending.current = false;
  }

  return (
    <div class="feedback" role="group" aria-label="Was this answer right?">
      <Button icon="check" aria-pressed={feedback?.verdict === "right"} onClick={() => toggle("right")}>
        Right
      </Button>
      <Button icon="close" aria-pressed={feedback?.verdict === "wrong"} onClick={() => toggle("wrong")}>
        Wrong
      </Button>
    </div>
  );
}
