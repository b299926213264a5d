import { loadModel, loadTokenizer } from "../embedding/encoder.ts";
import { loadClassifier } from "../entailment/classifier.ts";
import type { ModelFiles } from "../model-files.ts";
import { loadReader } from "../reader/network.ts";

/** What a process of the pool can be asked to do. Each loads its model, and gives the function that runs it. */
export const TASKS = {
  embed: async (files: ModelFiles) => loadModel(files, await loadTokenizer(files)),
  entail: async (files: ModelFiles) => loadClassifier(files, await loadTokenizer(files)),
  read: loadReader,
};

export type TaskName = keyof typeof TASKS;
export type InputOf<Name extends TaskName> = Parameters<Awaited<ReturnType<(typeof TASKS)[Name]>>>[0];

export interface Task<Name extends TaskName = TaskName> {
  name: Name;
  input: InputOf<Name>;
}

/** What a pool's processes start with. They load the models of these tasks before they take any. */
export interface WorkerSetUp {
  files: ModelFiles;
  tasks: TaskName[];
}

/** `"loaded"` comes first, also if a model could not be loaded. Then there is one reply for each job. */
export type WorkerReply = "loaded" | { results: Float32Array[] } | { error: string };
