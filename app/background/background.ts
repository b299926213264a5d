import type { Progress } from "../../core/progress.ts";
import { createIndexingChild, type IndexingChild, type IndexingChildOptions } from "./indexing-child.ts";
import type { Changes } from "./messages.ts";

/** No change waits for more than this of another's embedding. Less is not worth a second process. */
const LONGEST_WAIT_SECONDS = 10;

export interface Background extends Changes {
  /** A `sync` of addresses. It may take hours, so the other changes do not wait for it. */
  fetch: Changes["sync"];
  /** From now on the work runs below this process's priority. Until then nothing competes with it. */
  giveWay(): void;
  /** Calls that are under way fail. */
  close(): void;
}

/** Changes a store from child processes, since parsing and committing are synchronous and would stall questions. */
export function createBackground(
  options: IndexingChildOptions & { longestWaitSeconds?: number },
): Background {
  const { reporter, longestWaitSeconds = LONGEST_WAIT_SECONDS } = options;
  /** The last takes the calls. Each of the others embeds the rest of one change. */
  let children = [newChild()];
  let [turn, lastSync]: [Promise<unknown>, Promise<unknown>] = [Promise.resolve(), Promise.resolve()];
  let passTurn = (): void => {};
  let givesWay = false;
  const current = (): IndexingChild => children.at(-1) as IndexingChild;
  const busy = (): IndexingChild[] => children.filter((child) => child.isBusy());

  function newChild(): IndexingChild {
    function progress(latest: Progress): void {
      if (child === busy().at(-1)) reporter.progress(latest);
      const { name, secondsLeft = 0 } = latest.stage ?? {};
      if (child === current() && name === "posts" && secondsLeft >= longestWaitSeconds) setAside();
    }
    const child = createIndexingChild({ ...options, reporter: { warn: reporter.warn, progress } });
    return child;
  }

  /** The last stage only adds vectors to what is still there, so other changes can be made beside it. */
  function setAside(): void {
    for (const child of children) if (!child.isBusy()) child.close();
    children = [...busy(), newChild()];
    if (givesWay) current().giveWay();
    passTurn();
  }

  function atOnce<Method extends keyof Changes>(method: Method): Changes[Method] {
    return ((...parameters: unknown[]) => current().call(method, parameters)) as Changes[Method];
  }

  /** One at a time, so that two edits of a page both count, and a crash fails only the change that caused it. */
  function inTurn<Method extends keyof Changes>(method: Method): Changes[Method] {
    const change = (...parameters: unknown[]): Promise<unknown> =>
      new Promise((resolve, reject) => {
        const take = (pass: (value?: unknown) => void): void => {
          passTurn = pass;
          void current().call(method, parameters).then(resolve, reject).then(pass);
        };
        turn = turn.then(() => new Promise(take));
      });
    return change as Changes[Method];
  }

  return {
    fetch: atOnce("sync"),
    // Two syncs at once would both embed what is left.
    sync(...parameters) {
      const result = lastSync.then(() => inTurn("sync")(...parameters));
      lastSync = result.catch(() => {});
      return result;
    },
    upload: inTurn("upload"),
    resume: inTurn("resume"),
    async hasten(threadIds) {
      await Promise.all(busy().map((child) => child.call("hasten", [threadIds])));
    },
    remove: inTurn("remove"),
    correct: inTurn("correct"),
    putRecord: atOnce("putRecord"),
    removeRecord: atOnce("removeRecord"),
    giveWay() {
      givesWay = true;
      for (const child of children) child.giveWay();
    },
    close() {
      for (const child of children) child.close();
    },
  };
}
