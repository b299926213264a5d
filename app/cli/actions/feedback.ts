import { QuothError } from "../../../core/errors.ts";
import type { Store } from "../../../index/store/store.ts";
import type { Settings } from "../../quoth.ts";
import { feedbackQuestions } from "../../server/service/feedback.ts";
import { samplesSettings } from "../../server/service/samples.ts";
import { withStore } from "../opened.ts";
import { writeOutput } from "../output-file.ts";
import { toJson } from "../terminal.ts";

/** Undefined for a store that has never been used, whose place the samples take. */
async function ownQuestions(store: Store): Promise<object[] | undefined> {
  const questions = await feedbackQuestions(store);
  return questions.length > 0 || (await store.totals()).documents > 0 ? questions : undefined;
}

export async function exportFeedback(file: string | undefined, flags: Settings): Promise<void> {
  const questions =
    (await withStore(flags, ownQuestions)) ?? (await withStore(samplesSettings(flags), feedbackQuestions));
  if (!questions?.length) {
    throw new QuothError(
      "not_found",
      "The store holds no feedback. Mark answers right or wrong in the web chat, or name another store with --data.",
    );
  }
  await writeOutput(
    file,
    questions.map((question) => `${toJson(question)}\n`),
  );
}
