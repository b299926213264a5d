import type { Writer } from "../answer/answer.ts";
import { readSettings, type WriterSettings } from "../answer/generation/settings.ts";
import type { Reporter } from "../core/progress.ts";
import type { Embedder } from "../models/embedding/embedder.ts";
import { createEntailmentModel } from "../models/entailment/entailment.ts";

export type { WriterSettings };

/** Undefined if no language model was asked for. Wrong settings throw. The language model's server is not called. */
export async function openWriter(
  settings: WriterSettings,
  embedder: Embedder,
  reporter: Reporter,
): Promise<(Writer & { close(): void }) | undefined> {
  const generation = readSettings(settings, process.env);
  if (!generation) return undefined;
  const [{ loadPrompt }, { openChatModel }, { createWriter }] = await Promise.all([
    import("../prompts/templates.ts"),
    import("../answer/generation/chat-model.ts"),
    import("../answer/generation/writer.ts"),
  ]);
  const prompt = await loadPrompt(settings.prompts);
  const model = await openChatModel({ ...generation, prompt });
  const entailment = createEntailmentModel(settings, reporter);
  // Now, so that a server has it by its first question, or says at its start that it cannot be had.
  void entailment.load();
  const { budget } = generation;
  const writer = createWriter({ model, embedder, entailment, reporter, budget, template: prompt.text });
  return Object.assign(writer, { close: entailment.close });
}
