import type { Writer } from "../answer/answer.ts";
import { readSettings, type WriterSettings } from "../answer/generation/settings.ts";
import type { Reporter } from "../core/progress.ts";
import type { Embedder } from "../models/embedding/embedder.ts";

export type { WriterSettings };

/** Undefined if no language model was asked for. Wrong settings throw. The model's server is not called. */
export async function openWriter(
  settings: WriterSettings,
  embedder: Embedder,
  reporter: Reporter,
): Promise<Writer | undefined> {
  const generation = readSettings(settings, process.env);
  if (!generation) return undefined;
  const [{ loadPrompt }, { openChatModel }, { createWriter }] = await Promise.all([
    import("../prompts/templates.ts"),
    import("../answer/generation/chat-model.ts"),
    import("../answer/generation/writer.ts"),
  ]);
  const prompt = await loadPrompt(settings.prompts);
  const model = await openChatModel({ ...generation, prompt });
  return createWriter({ model, embedder, reporter, budget: generation.budget, template: prompt.text });
}
