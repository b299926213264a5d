/** The stages of an ingest in their order, and what people are told of each. */
export const STAGES = { text: "Reading", titles: "Embedding titles", posts: "Embedding posts" };
export type Stage = keyof typeof STAGES;

/** How far a long task has come. `done` and `total` are in the same unit, usually bytes. */
export interface Progress {
  task: "download" | "ingest";
  done: number;
  total: number;
  /** The model or document in hand. */
  subject: string;
  /** Where an ingest is within its stage. From the stage `posts` on, every document can be searched. */
  stage?: { name: Stage; share: number; secondsLeft?: number };
}

/** Such as `Embedding titles (step 2 of 3)`. */
export function stageLabel(stage: Stage): string {
  const stages = Object.keys(STAGES);
  return `${STAGES[stage]} (step ${stages.indexOf(stage) + 1} of ${stages.length})`;
}

/** Such as `40%, 5 min left`. */
export function progressFigures({ share, secondsLeft }: { share: number; secondsLeft?: number }): string {
  const percent = `${Math.floor(share * 100)}%`;
  if (!secondsLeft) return percent;
  return `${percent}, ${secondsLeft < 100 ? `${secondsLeft} s` : `${Math.round(secondsLeft / 60)} min`} left`;
}

/** Where news goes that is not a result. */
export interface Reporter {
  progress(progress: Progress): void;
  warn(message: string): void;
}

export const silentReporter: Reporter = { progress() {}, warn() {} };
