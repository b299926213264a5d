import { messageOf, QuothError } from "../../core/errors.ts";
import type { Reporter } from "../../core/progress.ts";
import { assemble, type Engine } from "../quoth.ts";
import type { Call, Changes, News } from "./messages.ts";

// A failed send means that the parent is gone, which ends this process anyway.
const tell = (news: News): void => void process.send?.(news, () => {});
const reporter: Reporter = {
  progress: (progress) => tell({ type: "progress", progress }),
  warn: (message) => tell({ type: "warning", message }),
};
let opening: Promise<Engine> | undefined;

async function perform({ settings, method, parameters }: Call): Promise<unknown> {
  const { indexer, store } = await (opening ??= assemble(settings, { reporter }).catch((error: unknown) => {
    opening = undefined;
    throw error;
  }));
  const changes: Changes = {
    ...indexer,
    putRecord: (kind, record) => store.putRecord(kind, record),
    removeRecord: (kind, id) => store.removeRecord(kind, id),
  };
  return Reflect.apply(changes[method], changes, parameters);
}

process.on("message", (call: Call) => {
  perform(call).then(
    (value) => tell({ type: "result", id: call.id, value }),
    (error: unknown) => {
      const code = error instanceof QuothError ? error.code : undefined;
      tell({ type: "failure", id: call.id, code, message: messageOf(error) });
    },
  );
});

// A store survives the end of a writer at any moment, so nothing is waited for.
process.on("disconnect", () => process.exit());
if (!process.connected) process.exit();
// Ctrl-C and service managers signal the whole group, and the parent may have an upload to finish.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
