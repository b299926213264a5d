import type { Reporter } from "../../core/progress.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import type { EntailmentModel } from "../../models/entailment/entailment.ts";
import type { Writer } from "../answer.ts";
import type { ChatModel } from "./chat-model.ts";
import { createDraft } from "./draft.ts";
import { createEditor } from "./editor.ts";
import { ModelFailure } from "./failure.ts";
import { promptValues } from "./prompt-values.ts";
import { createReplySplitter, type Piece } from "./reply-splitter.ts";
import { tokensIn } from "./token-budget.ts";

/** A small model may go on for ever. Thinking counts toward the characters. */
const MOST_PIECES = 60;
const MOST_CHARACTERS = 40_000;

export interface WriterOptions {
  model: ChatModel;
  embedder: Embedder;
  entailment?: EntailmentModel;
  reporter: Reporter;
  /** The size of the prompt in tokens, of which `template` takes its share. */
  budget: number;
  template: string;
}

async function* piecesOf(reply: AsyncIterable<string>): AsyncGenerator<Piece> {
  const splitter = createReplySplitter();
  let [characters, pieces] = [MOST_CHARACTERS, MOST_PIECES];
  for await (const text of reply) {
    const done = splitter.push(text.slice(0, characters));
    yield* done.slice(0, pieces);
    characters -= text.length;
    pieces -= done.length;
    if (characters < 0 || pieces < 0) throw new ModelFailure("did not stop writing", "Try another model.");
  }
  yield* splitter.end();
}

/** Why the quoted answer is needed, if it is. */
function shortfallOf(isWritten: boolean, missesPoint: boolean): string | undefined {
  if (missesPoint) return "wrote no answer that could be kept";
  return isWritten ? undefined : "gave no answer";
}

function noticeOf(isWritten: boolean, dropped: number, shortfall: string | undefined): string | undefined {
  const count = dropped === 1 ? "1 sentence was" : `${dropped} sentences were`;
  const leftOut =
    dropped > 0 && `${count} left out because no source supports ${dropped === 1 ? "it" : "them"}.`;
  const quoted =
    shortfall &&
    `The language model ${shortfall}, so ${isWritten ? "the rest of " : ""}this answer is quoted from the sources.`;
  return [quoted, leftOut].filter(Boolean).join(" ") || undefined;
}

/** Lets a language model write the answer, and streams each sentence once a source is found to support it. */
export function createWriter(options: WriterOptions): Writer {
  const { model, embedder, entailment, reporter, budget, template } = options;
  return async (evidence, { signal, onDelta }) => {
    signal?.throwIfAborted();
    const { question, quoted } = evidence;
    const { values, sources } = promptValues(evidence, budget - tokensIn(template));
    const draft = createDraft(onDelta);
    if (sources.length === 0) {
      onDelta?.(quoted.answer);
      return quoted;
    }

    const entails = await entailment?.load();
    // A follow-up's subject stands in the query, and not in the question.
    const asked = `${question}\n${quoted.query}`;
    const editor = createEditor({ draft, sources, quoted, embedder, entails, question: asked });
    let failure: ModelFailure | undefined;
    try {
      for await (const piece of piecesOf(model(values, signal))) {
        signal?.throwIfAborted();
        await editor.edit(piece);
      }
    } catch (error) {
      signal?.throwIfAborted();
      if (!(error instanceof ModelFailure)) throw error;
      reporter.warn(`The language model ${error.message}. ${error.detail}`);
      failure = error;
    }

    const { dropped, missesPoint } = editor;
    const isWritten = draft.text !== "";
    const shortfall = failure?.message ?? shortfallOf(isWritten, missesPoint);
    // What was streamed cannot be taken back, so the quoted answer follows it.
    if (isWritten && shortfall) draft.addAnswer(quoted);
    if (!isWritten) draft.addParagraph(quoted.answer);
    const notice = noticeOf(isWritten, dropped, shortfall);
    if (notice) draft.addParagraph(notice);

    const citations = isWritten ? draft.citations : quoted.citations;
    const { notice: _quotedNotice, ...shared } = quoted;
    return {
      ...shared,
      answer: draft.text,
      mode: isWritten ? "generated" : "quoted",
      citations,
      related: quoted.related.filter(({ postId }) => !citations.some((one) => one.postId === postId)),
      dropped,
      ...(notice && { notice }),
    };
  };
}
