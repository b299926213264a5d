import type { Progress, Reporter } from "../../../core/progress.ts";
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

  return {
    store: quoth.store,
    assistant: quoth.assistant,
    quoter: quoth.quoter,
    background,
    activity: () => activity,
    async change(work) {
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
    },
    async warmUp() {
      await quoth.store.prepare();
      await quoth.quoter.ask({ question: "How do I install it on a server?" }).finally(() => {
        if (activity?.task === "download") endActivity();
      });
    },
    async close() {
      background.close();
      await quoth.close();
    },
  };
}
