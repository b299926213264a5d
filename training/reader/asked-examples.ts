// Examples from questions that are put to a store: the thread that answers, and the rivals that Quoth ranks beside it.
import { quotablePostsOf } from "../../answer/quoting/quotable-posts.ts";
import { type ReadablePost, type Window, windowsOf } from "../../answer/reading/windows.ts";
import type { Engine } from "../../app/quoth.ts";
import { matches } from "../../eval/scoring/matching.ts";
import type { Label, Question } from "../../eval/sets/questions.ts";
import { hitsOf, type RankedThread } from "../../search/ranker.ts";
import { type Example, exampleOf, unanswered } from "./example.ts";
import { isMarked, markOf } from "./marks.ts";

const RANKED = 12;
/** One question in so many also gives its best rival. */
const RIVAL_STEP = 2;

/** `near` is what a near miss was written on. `marks` stand for `mentionsAny`, as `markOf` gives them. */
export type TrainingQuestion = Question & { near?: Label; marks?: string[] };

export async function* askedExamples(
  set: string,
  { ranker }: Engine,
  questions: TrainingQuestion[],
): AsyncGenerator<Example> {
  for (const [
    i,
    { question, after, relevant, near, kind, mentionsAny = [], marks = mentionsAny.map(markOf) },
  ] of questions.entries()) {
    const [earlier] = [after ?? []].flat();
    const text = earlier ? `${earlier} ${question}` : question;
    const { query, threads } = await ranker.rank(text, { count: RANKED, isWhole: earlier !== undefined });
    const labels = near ? [near] : relevant;
    const asked = { set, group: JSON.stringify(labels[0] ?? question), question, earlier };
    const isLabelled = (thread: RankedThread): boolean =>
      labels.some((label) => matches(label, hitsOf(thread)[0]!));
    const windowsIn = (thread: RankedThread): Window<ReadablePost>[] =>
      windowsOf(quotablePostsOf(thread), query.terms);
    const own = threads.filter(isLabelled).flatMap(windowsIn);
    const [rival] = threads
      .filter((thread) => !isLabelled(thread))
      .slice(0, 2)
      .flatMap(windowsIn);

    if (relevant.length === 0) {
      const nearest = near ? own[0] : rival;
      if (nearest) yield unanswered(asked, nearest);
      continue;
    }
    const marked = own.map((window) =>
      exampleOf(
        asked,
        window,
        window.lines.map(({ unit }) => unit !== undefined && isMarked(unit.plain, marks)),
      ),
    );
    const answering = marked.find(({ answers }) => answers);
    if (answering) yield answering;
    else if (own[0] && marks.length === 0) yield exampleOf(asked, own[0]);
    // Any answer may answer a thread's own question, but a detail stands where it was marked.
    const elsewhere =
      answering &&
      kind !== "general" &&
      kind !== "need" &&
      kind !== "paraphrase" &&
      marked.find(({ answers }) => !answers);
    if (elsewhere && i % RIVAL_STEP === 1) yield elsewhere;
    if (rival && (i % RIVAL_STEP === 0 || marks.length === 0)) yield unanswered(asked, rival);
  }
}
