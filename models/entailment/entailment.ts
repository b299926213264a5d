import { messageOf } from "../../core/errors.ts";
import type { Reporter } from "../../core/progress.ts";
import { createWorkerPool, type WorkerPool } from "../pool/pool.ts";
import {
  defaultModelCache,
  ensureModelFiles,
  FULL,
  modelIdentity,
  modelLabel,
  QUANTIZED,
  QUINT8,
} from "../model-files.ts";
import { ENTAILMENT_MODEL } from "../model-names.ts";

const NONE = "none";
/** An answer waits for the download, and can do without it. */
const PATIENCE_MS = 5000;
const PROBE = {
  premise: "The shop is closed on Sundays, and opens at nine on other days.",
  follows: "The shop is not open on Sundays.",
  contradicts: "The shop is open on Sundays.",
};

/** The probabilities that a hypothesis follows from a premise, and that it cannot be true with it. */
export interface Entailment {
  entailment: number;
  contradiction: number;
}

/** Gives undefined once the model has failed. */
export type Entails = (premise: string, hypothesis: string) => Promise<Entailment | undefined>;

export interface EntailmentModel {
  /** Undefined if the model is turned off or cannot be had. The reporter is told why, once. */
  load(): Promise<Entails | undefined>;
  close(): void;
}

export interface EntailmentSettings {
  /** A name on the hub, a folder, or `none`. */
  entailmentModel?: string;
  /** The folder that models are cached in. */
  models?: string;
}

/** Nothing is downloaded or started before `load`. The model runs in a process of its own. */
export function createEntailmentModel(settings: EntailmentSettings, reporter: Reporter): EntailmentModel {
  const asked = settings.entailmentModel ?? (process.env.QUOTH_ENTAILMENT_MODEL || ENTAILMENT_MODEL);
  const model = asked === NONE ? undefined : modelIdentity(asked, ENTAILMENT_MODEL);
  const stopped = new AbortController();
  let pool: WorkerPool | undefined;
  let loading: Promise<Entails | undefined> | undefined;

  function close(): void {
    stopped.abort();
    pool?.close();
  }

  function giveUp(error: unknown): undefined {
    if (!stopped.signal.aborted)
      reporter.warn(
        `Written answers get a stricter check, without the entailment model. ${messageOf(error)}`,
      );
    close();
    return undefined;
  }

  async function start(name: string): Promise<Entails> {
    const files = await ensureModelFiles(name, settings.models ?? defaultModelCache(), reporter, {
      weights: [QUINT8, QUANTIZED, FULL],
      wayOut: `Give --entailment-model a folder with a copy of it, or ${NONE} to do without.`,
      patienceMs: PATIENCE_MS,
      signal: stopped.signal,
    });
    stopped.signal.throwIfAborted();
    const workers = createWorkerPool({ files, tasks: ["entail"] }, 1, "questions");
    pool = workers;
    async function classify(premise: string, hypothesis: string): Promise<Entailment> {
      const [entailment = 0, contradiction = 0] = await workers.run("entail", [premise, hypothesis]);
      return { entailment, contradiction };
    }

    // A file can be whole and still be another kind of model, or be ruined by its quantisation.
    const { entailment } = await classify(PROBE.premise, PROBE.follows);
    const { contradiction } = await classify(PROBE.premise, PROBE.contradicts);
    if (!(entailment > 0.5 && contradiction > 0.5))
      throw new Error(`${modelLabel(name)} cannot tell a plain contradiction from a plain conclusion.`);
    return async (premise, hypothesis) =>
      stopped.signal.aborted ? undefined : classify(premise, hypothesis).catch(giveUp);
  }

  return {
    load: async () => (model === undefined ? undefined : (loading ??= start(model).catch(giveUp))),
    close,
  };
}
