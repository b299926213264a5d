import { QuothError } from "../../core/errors.ts";
import type { Store } from "../../index/store/store.ts";
import { assemble, type Engine, type Settings } from "../quoth.ts";
import { mayHoldDocuments, openStore } from "../stores.ts";
import { terminalReporter } from "./reporter.ts";

export function nothingIngested({ data, store }: Settings): QuothError {
  const where = store === undefined ? data : "that index";
  return new QuothError(
    "not_found",
    `There are no documents in ${where}. Run quoth ingest PATH first, or name another store with --data.`,
  );
}

async function closing<Opened extends { close(): Promise<void> }, T>(
  opened: Opened,
  work: (opened: Opened) => Promise<T>,
): Promise<T> {
  try {
    return await work(opened);
  } finally {
    await opened.close();
  }
}

/** Makes the store if there is none. */
export async function withQuoth<T>(
  settings: Settings,
  work: (quoth: Engine) => Promise<T>,
  anyModel = false,
): Promise<T> {
  return closing(await assemble(settings, { reporter: terminalReporter, anyModel }), work);
}

/** Refuses a store with no documents, and never makes one. */
export async function withDocuments<T>(
  settings: Settings,
  work: (quoth: Engine) => Promise<T>,
  anyModel = false,
): Promise<T> {
  if (!mayHoldDocuments(settings)) throw nothingIngested(settings);
  return withQuoth(
    settings,
    async (quoth) => {
      if ((await quoth.store.totals()).documents === 0) throw nothingIngested(settings);
      return work(quoth);
    },
    anyModel,
  );
}

/** For work that needs no model. Gives undefined, and makes no store, if there is none. */
export async function withStore<T>(
  settings: Settings,
  work: (store: Store) => Promise<T>,
): Promise<T | undefined> {
  return mayHoldDocuments(settings) ? closing(await openStore(settings, terminalReporter), work) : undefined;
}
