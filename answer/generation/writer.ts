import type { Reporter } from "../../core/progress.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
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

function noticeOf(
  isWritten: boolean,
  dropped: number,
  failure: ModelFailure | undefined,
): string | undefined {
  const count = dropped === 1 ? "1 sentence was" : `${dropped} sentences were`;
  const leftOut =
    dropped > 0 && `${count} left out because no source supports ${dropped === 1 ? "it" : "them"}.`;
  const why = failure?.message ?? (dropped > 0 ? "wrote nothing that could be kept" : "gave no answer");
  const quoted =
    (failure || !isWritten) &&
    `The language model ${why}, so ${isWritten ? "the rest of " : ""}this answer is quoted from the sources.`;
  return [quoted, leftOut].filter(Boolean).join(" ") || undefined;
}

/** Lets a language model write the answer, and streams each sentence once a source is found to support it. */
export function createWriter({ model, embedder, reporter, budget, template }: WriterOptions): Writer {
  return async (evidence, { signal, onDelta }) => {
    signal?.throwIfAborted();
    const { question, quoted } = evidence;
    const { values, sources } = promptValues(evidence, budget - tokensIn(template));
    const draft = createDraft(onDelta);
    if (sources.length === 0) {
      onDelta?.(quoted.answer);
      return quoted;
    }

    // A follow-up's subject stands in the query, and not in the question.
    const edit = createEditor({ draft, sources, embedder, question: `${question}\n${quoted.query}` });
    let dropped = 0;
    let failure: ModelFailure | undefined;
    try {
      for await (const piece of piecesOf(model(values, signal))) {
        signal?.throwIfAborted();
        if ((await edit(piece)) === "dropped") dropped++;
      }
    } catch (error) {
      signal?.throwIfAborted();
      if (!(error instanceof ModelFailure)) throw error;
      reporter.warn(`The language model ${error.message}. ${error.detail}`);
      failure = error;
    }

    const isWritten = draft.text !== "";
    // What was streamed cannot be taken back, so the quoted answer follows it.
    if (isWritten && failure) draft.addAnswer(quoted);
    if (!isWritten) draft.addParagraph(quoted.answer);
    const notice = noticeOf(isWritten, dropped, failure);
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
