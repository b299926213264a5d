// Examples whose texts are model-written too, and examples that are made from others.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { packagePath } from "../../core/package-path.ts";
import { readJsonLines } from "../../eval/sets/input-files.ts";
import { subjectTerms } from "../../text/stop-words.ts";
import type { Example } from "./example.ts";

/** One question in so many gets a typo. */
const TYPO_STEP = 9;

const textSchema = z.object({
  title: z.string(),
  sentences: z.array(z.string()),
  asks: z.array(
    z.object({ question: z.string(), after: z.string().optional(), answer: z.array(z.number()) }),
  ),
});

export async function* writtenExamples(): AsyncGenerator<Example> {
  const folder = packagePath("training", "reader", "texts");
  for (const name of readdirSync(folder)) {
    for await (const { title, sentences, asks } of readJsonLines(join(folder, name), textSchema)) {
      for (const { question, after, answer } of asks) {
        const marks = sentences.map((_, i) => answer.includes(i));
        yield {
          set: "written",
          group: title,
          question,
          earlier: after,
          title,
          sentences,
          answers: answer.length > 0,
          marks,
        };
      }
    }
  }
}

/** Drops a letter of a long word. Without these, the reader takes a word that it cannot spell for another subject. */
export function withSomeTypos(example: Example, place: number): Example {
  const words = example.question.match(/\b[a-z]{6,}\b/g) ?? [];
  const word = words[place % words.length];
  if (!word || place % TYPO_STEP !== 0) return example;
  const at = 2 + (place % (word.length - 3));
  return { ...example, question: example.question.replace(word, word.slice(0, at) + word.slice(at + 1)) };
}

/** Follow-ups that are put into another chat. Without them the reader answers the earlier question, whatever follows it. */
export function misplacedFollowUps(examples: Example[]): Example[] {
  const followUps = examples.filter(
    ({ earlier, answers, question }) => earlier && answers && subjectTerms(question).length > 1,
  );
  return followUps.flatMap((example, i) => {
    const other = i % 4 === 0 && followUps.slice(i, i + 20).find(({ group }) => group !== example.group);
    return other
      ? { ...example, question: other.question, answers: false, marks: example.sentences.map(() => false) }
      : [];
  });
}
