import { setTimeout as sleep } from "node:timers/promises";
import type { Answer, AskOptions, Message } from "../../../answer/answer.ts";
import type { Assistant } from "../../../answer/assistant.ts";
import { MAX_QUESTION } from "../../../answer/limits.ts";
import { QuothError } from "../../../core/errors.ts";
import type { Hit } from "../../../search/hit.ts";
import type { RequestContext } from "../http/context.ts";
import { AT_ONCE, MAX_WAITING, READY_WAIT_MS } from "../http/limits.ts";
import { createQueue, type Queue } from "../http/queue.ts";
import type { ServedStore } from "./served-store.ts";
import type { Service } from "./service.ts";

const READY_POLL_MS = 50;
/** A follow-up leans on the last few turns, so a long chat is accepted but not read. */
const MESSAGES_READ = 40;

/** The assistant behind the server's queues. */
export interface Answering {
  search(c: RequestContext, request: Parameters<Assistant["search"]>[0]): Promise<Hit[]>;
  ask(
    c: RequestContext,
    request: Parameters<Assistant["ask"]>[0],
    onDelta?: AskOptions["onDelta"],
  ): Promise<Answer>;
  /** For work that must call no language model. */
  quote<T>(c: RequestContext, work: (quoter: Assistant) => Promise<T>): Promise<T>;
}

export function notReady(): QuothError {
  return new QuothError("unavailable", "Quoth is still loading its model and documents. Try again shortly.");
}

export function recent(history: Message[] = []): Message[] {
  return history
    .slice(-MESSAGES_READ)
    .map(({ role, content }) => ({ role, content: content.slice(0, MAX_QUESTION).toWellFormed() }));
}

export function createAnswering(options: {
  service: Service;
  llm?: string;
  stopping: AbortSignal;
}): Answering {
  const { service, llm, stopping } = options;
  const local = createQueue({ atOnce: AT_ONCE.local, maxWaiting: MAX_WAITING });
  // A queue of their own, so that a slow language model holds up no search.
  const asking = llm ? createQueue({ atOnce: AT_ONCE.generated, maxWaiting: MAX_WAITING }) : local;

  function inTurn<T>(queue: Queue, c: RequestContext, work: (served: ServedStore) => Promise<T>): Promise<T> {
    const { signal } = c.var;
    const { searchable } = service.state();
    const deadline = Date.now() + READY_WAIT_MS;
    return queue(signal, async () => {
      // A start that is short is waited for, since all of the documents give a better answer than some.
      const mayStart = (): boolean => service.state().ready || service.state().answersEarly;
      while (!searchable && !mayStart()) {
        if (Date.now() > deadline || stopping.aborted) throw notReady();
        await sleep(READY_POLL_MS, undefined, { signal });
      }
      const served = await service.current();
      served.background.giveWay();
      return work(served);
    });
  }

  return {
    search(c, request) {
      c.var.noted.question = request.query;
      return inTurn(local, c, ({ assistant }) => assistant.search(request));
    },
    ask(c, { question, history, tags }, onDelta) {
      c.var.noted.question = question;
      return inTurn(asking, c, ({ assistant }) =>
        assistant.ask({ question, history: recent(history), tags }, { signal: c.var.signal, onDelta }),
      );
    },
    quote: (c, work) => inTurn(local, c, ({ quoter }) => work(quoter)),
  };
}
