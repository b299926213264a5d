import MarkdownIt from "markdown-it";
import { expect } from "vitest";
import { LocalEmbeddings } from "../../../models/embedding/local-embeddings.ts";

export const embedder = new LocalEmbeddings({ threads: 1 });

export function hit(postId, text, fields = {}) {
  const title = "Reading a queue";
  return {
    threadId: `t-${postId}`,
    postId,
    role: "answer",
    title,
    score: 1,
    text,
    source: "a.jsonl",
    tags: [],
    ...fields,
  };
}

export const POP = "Call `queue.pop()` to take the oldest job off the queue.";
export const PEEK = "Reading arr[1] gives the second job and leaves it in place.";
export const CAFE = "The café 😀 worker sets x = [0] before it starts.";
export const CODE = "const job = queue.pop();\nrun(job.steps[2]);";
export const RETRY = "A failed job is retried 3 times before it is discarded.";

export const SOURCES = [
  hit("take", `${POP} ${PEEK} ${CAFE}\n\n\`\`\`js\n${CODE}\n\`\`\``),
  hit("retry", `${RETRY} Set \`maxAttempts\` to change that limit.`),
];

export function evidenceOf(sources = SOURCES, fields = {}) {
  const question = "How do I take a job off the queue?";
  const citations = [{ ...SOURCES[0], n: 1, quotes: [POP] }];
  const quoted = {
    answer: `${POP} [1]`,
    found: true,
    mode: "quoted",
    query: question,
    citations,
    related: [],
  };
  return { question, history: [], sources, quoted, ...fields };
}

/** Asks, and holds the answer to all that the `Answer` type promises. */
export async function written(writer, evidence = evidenceOf(), options = {}) {
  let streamed = "";
  const answer = await writer(evidence, { ...options, onDelta: (text) => (streamed += text) });
  expect(streamed).toBe(answer.answer);
  expect(answer.answer.endsWith(answer.notice ?? "")).toBe(true);

  const prose = new MarkdownIt()
    .parse(answer.answer, {})
    .flatMap(({ children }) => children ?? [])
    .map(({ type, content }) => (type === "text" ? content : " "))
    .join("");
  const markers = [...prose.matchAll(/\[(\d+)\]/g)].map((match) => Number(match[1]));
  expect([...new Set(markers)]).toEqual(answer.citations.map((_, i) => i + 1));
  answer.citations.forEach(({ n, quotes, text }, i) => {
    expect(n).toBe(i + 1);
    expect(quotes).not.toEqual([]);
    for (const quote of quotes) expect(text).toContain(quote);
  });
  return answer;
}
