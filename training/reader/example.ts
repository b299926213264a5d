import type { ReadablePost, Window } from "../../answer/reading/windows.ts";
import type { ReaderInput } from "../../models/reader/encoding.ts";

/** One window with its labels. */
export interface Example extends ReaderInput {
  /** Where it is from. Each is measured by itself. */
  set: string;
  /** Examples with the same are held out together. */
  group: string;
  /** Whether the window answers the question. Undefined if that is not known. */
  answers?: boolean;
  /** Whether each sentence makes the point. Undefined if that is not known. */
  marks?: boolean[];
}

export type Asked = Pick<Example, "set" | "group" | "question" | "earlier">;

export function exampleOf(asked: Asked, { title, lines }: Window<ReadablePost>, marks?: boolean[]): Example {
  return {
    ...asked,
    title,
    sentences: lines.map(({ text }) => text),
    answers: marks?.includes(true) ?? true,
    marks,
  };
}

export const unanswered = (asked: Asked, window: Window<ReadablePost>): Example =>
  exampleOf(
    asked,
    window,
    window.lines.map(() => false),
  );
