import type { Progress, Reporter } from "../../../core/progress.ts";
import { type Background, createBackground } from "../../background/background.ts";
import { assemble, type Engine, type Settings } from "../../quoth.ts";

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
): Promise<ServedStore> {
  let activity: Progress | undefined;
  const reporter: Reporter = {
    warn,
    progress(latest) {
      activity = latest;
      progress(latest);
    },
  };
  const quoth = await assemble(settings, { reporter });
  const background = createBackground({ settings, reporter });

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
      try {
        const result = await work(background);
        await quoth.store.prepare();
        return result;
      } finally {
        endActivity();
      }
    },
    async warmUp() {
      await quoth.store.prepare();
      await quoth.assistant.search({ query: "How do I start?", k: 1 }).finally(endActivity);
    },
    async close() {
      background.close();
      await quoth.close();
    },
  };
}
