import { messageOf, QuothError } from "../../../core/errors.ts";
import type { Progress, Reporter } from "../../../core/progress.ts";
import { hasWorkLeft } from "../../../ingest/pipeline/resume.ts";
import { type Background, createBackground } from "../../background/background.ts";
import { assemble, type Engine, type Settings } from "../../quoth.ts";

const FOLLOW_MS = 5000;

/** A store as the server holds it: read in this process, and changed in another. */
export interface ServedStore extends Pick<Engine, "store" | "assistant" | "quoter"> {
  background: Background;
  /** The download or ingest that is under way. */
  activity(): Progress | undefined;
  /** Resolves once questions see the change. */
  change<T>(work: (background: Background) => Promise<T>): Promise<T>;
  /** Goes on, in the background, with whatever any process left unfinished. */
  resume(): void;
  /** Ends the changes that are under way. */
  stop(): void;
  /** Loads the graph and the model, so that the first question is as quick as the rest. */
  warmUp(): Promise<void>;
  close(): Promise<void>;
}

export async function openServedStore(
  settings: Settings,
  { progress, warn }: Reporter,
  isStarting: () => boolean,
): Promise<ServedStore> {
  let activity: Progress | undefined;
  let isStopped = false;
  const reporter: Reporter = {
    warn,
    progress(latest) {
      activity = latest;
      progress(latest);
    },
  };
  const background = createBackground({ settings, reporter });
  const quoth = await assemble(settings, {
    reporter,
    server: { hasten: background.hasten, isStarting },
  });

  function endActivity(): void {
    if (activity) progress({ ...activity, done: 1, total: 1 });
    activity = undefined;
  }

  async function change<T>(work: (background: Background) => Promise<T>): Promise<T> {
    // The graph grows beside the ingest, so that neither a question nor the end has to wait for all of it.
    const following = setInterval(() => void quoth.store.prepare().catch(() => {}), FOLLOW_MS).unref();
    try {
      const result = await work(background);
      await quoth.store.prepare();
      return result;
    } finally {
      clearInterval(following);
      endActivity();
    }
  }

  /** Its own failure is only reported, or a document that kills the process would do so for ever. */
  function resume(): void {
    if (isStopped) return;
    hasWorkLeft(quoth.store)
      .then((isLeft) => (isLeft ? change(() => background.resume()) : undefined))
      .catch((error: unknown) => isStopped || warn(messageOf(error)));
  }

  function stop(): void {
    isStopped = true;
    background.close();
  }

  return {
    store: quoth.store,
    assistant: quoth.assistant,
    quoter: quoth.quoter,
    background,
    activity: () => activity,
    change: (work) =>
      change(work).catch((error: unknown) => {
        if (error instanceof QuothError && error.code === "unavailable") resume();
        throw error;
      }),
    resume,
    stop,
    async warmUp() {
      await quoth.store.prepare();
      await quoth.quoter.ask({ question: "How do I install it on a server?" }).finally(() => {
        if (activity?.task === "download") endActivity();
      });
    },
    async close() {
      stop();
      await quoth.close();
    },
  };
}
