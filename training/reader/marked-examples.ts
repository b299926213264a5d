// Examples from the public sets in which people marked the words that answer.
import { join } from "node:path";
import { z } from "zod";
import { type ReadablePost, type Window, windowsOf } from "../../answer/reading/windows.ts";
import { bareText } from "../../eval/scoring/matching.ts";
import { readJsonLines } from "../../eval/sets/input-files.ts";
import { toMarkdown } from "../../ingest/markup/to-markdown.ts";
import { type Example, exampleOf } from "./example.ts";

/** One row in so many is taken. The encyclopaedias' are the least like what Quoth is asked. */
const STEPS = { doqa: 1, squad2: 2, epqa: 2, clapnq: 1, selqa: 3, qed: 6 };
/** Sentences and spans that share so many letters overlap. */
const OVERLAP = 24;

const rowSchema = z.object({
  question: z.string(),
  after: z.array(z.string()).default([]),
  title: z.string(),
  text: z.string(),
  spans: z.array(z.string()),
});
const keyedSchema = z.object({
  questionId: z.string(),
  title: z.string(),
  sentences: z.array(z.object({ html: z.string(), key: z.boolean() })),
});

function windowsOfText(title: string, quotable: string): Window<ReadablePost>[] {
  return windowsOf([{ hit: { title }, quotable, merit: 0 }], []);
}

function marksOf({ lines }: Window<ReadablePost>, spans: string[]): boolean[] {
  return lines.map(({ unit }) => {
    const own = bareText(unit?.plain ?? "");
    return spans
      .map(bareText)
      .some(
        (span) =>
          own &&
          span &&
          (span.includes(own) || own.includes(span.slice(0, OVERLAP)) || own.includes(span.slice(-OVERLAP))),
      );
  });
}

export async function* markedExamples(data: string): AsyncGenerator<Example> {
  for (const [set, step] of Object.entries(STEPS)) {
    let count = 0;
    for await (const { question, after, title, text, spans } of readJsonLines(
      join(data, "reading", `${set}.jsonl.gz`),
      rowSchema,
    )) {
      if (count++ % step !== 0) continue;
      const asked = { set, group: set === "squad2" ? text : title, question, earlier: after[0] };
      const examples = windowsOfText(title, text).map((window) =>
        exampleOf(asked, window, marksOf(window, spans)),
      );
      const example = spans.length > 0 ? examples.find(({ answers }) => answers) : examples[0];
      if (example) yield example;
    }
  }
  for await (const { questionId, title, sentences } of readJsonLines(
    join(data, "key-sentences", "answers.jsonl.gz"),
    keyedSchema,
  )) {
    // The set has this word in place of a block of code.
    const own = sentences.filter(({ html }) => html !== "BIGBLOCK");
    const texts = own.map(({ html }) => toMarkdown(html, "html"));
    const keys = texts.filter((_, i) => own[i]!.key);
    const [window] = windowsOfText(title, texts.join("\n\n"));
    if (!window || window.lines.length < 3) continue;
    const example = exampleOf(
      { set: "key-sentences", group: questionId, question: title },
      window,
      marksOf(window, keys),
    );
    if (example.answers) yield example;
  }
}
