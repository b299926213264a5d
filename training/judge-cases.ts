import { examine } from "../answer/judging/retrieval.ts";
import type { Observation } from "../answer/judging/signals.ts";
import type { Engine } from "../app/quoth.ts";
import { halfOf, halfStores } from "../eval/half-stores.ts";
import { matches } from "../eval/scoring/matching.ts";
import { isNearMiss, type Question } from "../eval/sets/questions.ts";
import type { StoredThread } from "../index/store/store.ts";
import { createRanker, hitsOf, type RankedThread } from "../search/ranker.ts";
import { createDresser } from "./dressing.ts";
import { createNameAsker, createNearMissMaker } from "./near-misses.ts";

/** One in this many questions is also asked in a dressing. */
const DRESSED = 7;
/** Of this many threads of a set, the title is asked too. */
const TITLES = 60;

/** One question put to one store. */
export interface JudgeCase {
  /** An answerable question is "right first" or "wrong first", by the thread that was judged. */
  outcome: "right first" | "wrong first" | "near miss" | "off subject";
  /** The question's own kind, or how the near miss was made. */
  kind: string;
  /** Made by a rule, which now and then leaves the question answerable. These are learned from, but not scored. */
  isMade: boolean;
  observation: Observation;
}

function isRight({ relevant }: Question, thread: RankedThread): boolean {
  return hitsOf(thread).some((hit) => relevant.some((label) => matches(label, hit)));
}

/** Each question as it is, and each answerable one also with its thread taken out and with a word changed. */
export async function judgeCases(quoth: Engine, questions: Question[]): Promise<JudgeCase[]> {
  const { store, embedder } = quoth;
  const halves = (await halfStores(store)).map((half) => ({
    embedder,
    ranker: createRanker({ store: half, embedder }),
  }));
  const nearMissesOf = createNearMissMaker(questions.map(({ question }) => question));
  const cases: JudgeCase[] = [];

  const askOfName = createNameAsker(questions.map(({ question }) => question));
  const dress = createDresser();

  async function addCase(
    question: Question,
    { kind, text }: { kind: string; text: string },
  ): Promise<RankedThread | undefined> {
    const { nearest } = await examine(quoth, text);
    if (!nearest) return undefined;
    const unanswerable = isNearMiss(question) ? "near miss" : "off subject";
    const outcome =
      question.relevant.length === 0
        ? unanswerable
        : isRight(question, nearest.thread)
          ? "right first"
          : "wrong first";
    cases.push({ outcome, kind, isMade: text !== question.question, observation: nearest.observation });
    return outcome === "right first" ? nearest.thread : undefined;
  }

  async function addChanged(asked: string, { terms, thread }: StoredThread, prefix = ""): Promise<void> {
    const held = new Set([terms.title, ...terms.posts].join(" ").split(" "));
    const changes = { ...nearMissesOf(asked, held), ...(prefix && askOfName(thread)) };
    for (const [change, text] of Object.entries(changes)) {
      const changed = text && text !== asked ? (await examine(quoth, text)).nearest : undefined;
      // If another thread comes first, that one may answer the changed question.
      if (changed?.thread.match.stored.thread.id === thread.id)
        cases.push({
          outcome: "near miss",
          kind: prefix + change,
          isMade: true,
          observation: changed.observation,
        });
    }
  }

  const titled = new Set<string>();
  for (const [i, question] of questions.filter(({ after }) => after === undefined).entries()) {
    if (i % DRESSED === 0) await addCase(question, dress(question.question));
    const thread = await addCase(question, { kind: question.kind, text: question.question });
    if (!thread) continue;

    const { stored } = thread.match;
    const rest = (await examine(halves[1 - halfOf(stored.thread)] ?? quoth, question.question)).nearest;
    if (rest && !isRight(question, rest.thread))
      cases.push({
        outcome: "near miss",
        kind: "thread taken out",
        isMade: false,
        observation: rest.observation,
      });

    await addChanged(question.question, stored);
    // People often ask in a title's own words, or in those words but for one.
    if (titled.size >= TITLES || titled.has(stored.thread.id)) continue;
    titled.add(stored.thread.id);
    await addCase(question, { kind: "own title", text: stored.thread.title });
    await addChanged(stored.thread.title, stored, "title, ");
  }
  return cases;
}
