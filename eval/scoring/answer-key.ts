import { digest } from "../../core/digest.ts";
import type { Store } from "../../index/store/store.ts";
import type { Label, Question } from "../sets/questions.ts";
import { allThreads, textOf } from "../stored-documents.ts";
import { bareText, isNamed } from "./matching.ts";

const NAMED_AT_MOST = 3;

/** What the labels of a set stand for in a store. */
export interface AnswerKey {
  /** The relevant answers. One that stands in two files is shown once, so it is one answer with two labels. */
  answersOf(question: Question): Label[][];
  /** The bare text of labelled lines. */
  linesOf(label: Label): string | undefined;
  threadIdOf(label: Label): string | undefined;
}

interface Labelled {
  documentId: string;
  /** Equal for copies. */
  content: string;
  threadId?: string;
}

async function findLabelled(store: Store, labels: Label[]): Promise<Map<Label, Labelled>> {
  const names = new Set(labels.flatMap((label) => ("thread" in label ? [label.thread] : [])));
  const threads = new Map<string | undefined, Labelled>();
  for await (const { thread, document } of names.size > 0 ? allThreads(store) : []) {
    for (const name of [thread.ref, thread.id]) {
      if (name === undefined || !names.has(name)) continue;
      const content = digest(16, bareText(thread.posts.map(({ text }) => text).join("\n")));
      threads.set(name, { documentId: document.id, content, threadId: thread.id });
    }
  }

  const documents = await store.documents();
  const files = new Map<string, string[] | undefined>();
  const places = new Map<Label, Labelled>();
  for (const label of labels) {
    let place = "thread" in label ? threads.get(label.thread) : undefined;
    const document = "file" in label && documents.find(({ source }) => isNamed(source, label.file));
    if (document) {
      if (!files.has(document.id)) files.set(document.id, (await textOf(store, document))?.split("\n"));
      const lines = files.get(document.id)?.slice((label.startLine ?? 1) - 1, label.endLine) ?? [];
      place = { documentId: document.id, content: bareText(lines.join("\n")) };
    }
    if (place) places.set(label, place);
  }
  return places;
}

export async function loadAnswerKey(
  store: Store,
  questions: Question[],
  warn: (message: string) => void,
): Promise<AnswerKey> {
  const labels = questions.flatMap(({ relevant }) => relevant);
  const places = await findLabelled(store, labels);
  const lost = new Set(
    labels
      .filter((label) => !places.has(label))
      .map((label) => ("file" in label ? label.file : label.thread)),
  );
  if (lost.size > 0) {
    const names = [...lost].slice(0, NAMED_AT_MOST).join(", ");
    const more = lost.size > NAMED_AT_MOST ? ` and ${lost.size - NAMED_AT_MOST} more` : "";
    warn(
      `The questions name threads or files that the documents lack, and that count as misses: ${names}${more}.`,
    );
  }

  function isSameAnswer(one: Label, other: Label): boolean {
    const [a, b] = [places.get(one), places.get(other)];
    if (!a?.content || a.content !== b?.content) return false;
    return a.documentId !== b.documentId || (a.threadId !== undefined && a.threadId === b.threadId);
  }

  return {
    answersOf({ relevant }) {
      const answers: Label[][] = [];
      for (const label of relevant) {
        const copies = answers.find((labelled) => labelled.some((other) => isSameAnswer(label, other)));
        if (copies) copies.push(label);
        else answers.push([label]);
      }
      return answers;
    },
    linesOf: (label) => ("file" in label ? places.get(label)?.content : undefined),
    threadIdOf: (label) => places.get(label)?.threadId,
  };
}
