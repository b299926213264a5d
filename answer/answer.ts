import type { Hit } from "../search/hit.ts";

export interface Citation extends Hit {
  /** The number in its `[n]` markers. */
  n: number;
  /** Each stands word for word in `text`. */
  quotes: string[];
}

export interface Answer {
  /** Markdown. Outside code, `[n]` is always a marker. */
  answer: string;
  /** False: the documents do not answer this, and there are no citations. */
  found: boolean;
  /** Set when the answer is quoted or written from posts. An unsure one says so in its first line too. */
  certainty?: "sure" | "unsure";
  /** Unless the answer is sure: the question's words that matter and that the nearest thread lacks. */
  missing?: string[];
  mode: "quoted" | "generated";
  /** What was searched, after a follow-up was resolved. Each part of a message has a line. */
  query: string;
  citations: Citation[];
  related: Hit[];
  /** Messages that would bring something new if they were sent next, such as "Show me the code". */
  followUps?: string[];
  /** Something that the reader should know of how this answer was made. It also stands at the end of `answer`. */
  notice?: string;
  /** If a language model was asked: how many of its sentences and code blocks no source supported. */
  dropped?: number;
}

export interface Message {
  role: "user" | "assistant";
  content: string;
}

export interface AskOptions {
  signal?: AbortSignal;
  /** Given the answer's text piece by piece. The pieces add up to `answer`. */
  onDelta?(text: string): void;
}

/** What retrieval found for a question that the documents answer. */
export interface Evidence {
  question: string;
  history: Message[];
  /** Posts on the question's subject, best first. Of a question, `text` is whole but only its solution may be used. */
  sources: Hit[];
  /** The answer without a language model. */
  quoted: Answer;
}

/** Writes an answer from evidence. It streams all that it returns, also when it falls back on the quoted answer. */
export type Writer = (evidence: Evidence, options: AskOptions) => Promise<Answer>;
