import type { Answer, Message } from "../answer/answer.ts";
import type { Assistant } from "../answer/assistant.ts";
import type { Finding } from "../answer/reading/retrieval.ts";
import { MAX_HITS } from "../answer/limits.ts";
import type { Hit } from "../search/hit.ts";
import type { Judging } from "./judging.ts";
import { type Judged, type QuestionResult, showHit } from "./results.ts";
import type { AnswerKey } from "./scoring/answer-key.ts";
import { scoreAnswer } from "./scoring/answer-scores.ts";
import { FAULT_FIGURES, type Figure, rounded, type Scores } from "./scoring/figures.ts";
import { matches } from "./scoring/matching.ts";
import { judgeRanking } from "./scoring/ranking-scores.ts";
import { rouge } from "./scoring/rouge.ts";
import { isTurn, isTurnRight } from "./scoring/turn-scores.ts";
import type { Question } from "./sets/questions.ts";

const SHOWN_HITS = 3;
const SUMMARY_SENTENCES = 5;
const MISSES: Figure[] = [
  "hitAt1",
  "answered",
  "firstCitationRight",
  "holdsAnswer",
  "makesPoint",
  "refused",
  "wrongMended",
  "turnsRight",
  "takenAsQuestion",
];
const NO_ANSWER: Answer = { answer: "", found: false, mode: "quoted", query: "", citations: [], related: [] };

export interface Asking {
  assistant: Assistant;
  key: AnswerKey;
  /** If not given, only the ranking is scored. */
  judging?: Judging;
  /** The language model that writes the answers. */
  llm?: string;
}

/** The replies to the earlier messages, and then to the question itself. */
async function askInTurn(
  assistant: Assistant,
  { question, after = [] }: Question,
): Promise<{ earlier: Answer[]; answer: Answer; answerMs?: number }> {
  if (!question) return { earlier: [], answer: NO_ANSWER };
  const history: Message[] = [];
  const earlier: Answer[] = [];
  for (const message of [after].flat()) {
    const reply = await assistant.ask({ question: message, history });
    earlier.push(reply);
    history.push({ role: "user", content: message }, { role: "assistant", content: reply.answer });
  }
  const started = performance.now();
  const answer = await assistant.ask({ question, history });
  return { earlier, answer, answerMs: Math.round(performance.now() - started) };
}

async function scoreTurn(
  assistant: Assistant,
  asked: Question,
  reply: Answer,
  earlier: Answer[],
): Promise<Scores> {
  const threadId = earlier.findLast(({ citations }) => citations.length > 0)?.citations[0]?.threadId;
  const posts = threadId
    ? (await assistant.thread(threadId)).posts.filter(({ role }) => role === "answer")
    : [];
  return { turnsRight: Number(isTurnRight(asked, { reply, earlier, posts })) };
}

/** How the verdict does on a question that stands alone, with and without the threads that answer it. */
async function scoreJudge(
  judging: Judging,
  { question, relevant }: Question,
  hits: Hit[],
  { found }: Answer,
): Promise<Pick<QuestionResult, "scores" | "judged" | "takenOut">> {
  const brief = ({ odds, verdict }: Finding): Judged => ({ odds: rounded(Math.max(odds, -100)), verdict });
  const plan = await judging.plan(question);
  const [finding] = plan.kind === "question" ? plan.parts : [];
  const right = hits.filter((hit) => relevant.some((label) => matches(label, hit)));
  const isFirst = right.some(({ threadId }) => threadId === hits[0]?.threadId);
  const takenOut = await judging.without(question, right);
  const scores = {
    ...(relevant.length > 0 && {
      rightThreadFirst: Number(isFirst),
      takenAsQuestion: Number(plan.kind === "question"),
    }),
    ...(isFirst && { answeredWhenFirst: Number(found) }),
    ...(takenOut && {
      takenOutNotSure: Number(takenOut.verdict !== "sure"),
      takenOutRefused: Number(!takenOut.best),
    }),
  };
  return { scores, judged: finding && brief(finding), takenOut: takenOut && brief(takenOut) };
}

/** Puts one question to the assistant, as a user would, and scores what comes back. */
export async function askQuestion(
  { assistant, key, judging, llm }: Asking,
  asked: Question,
): Promise<QuestionResult> {
  const { summaries = [], ...question } = asked;
  // Only an answer shows how a follow-up was resolved.
  const {
    answer,
    answerMs,
    earlier = [],
  } = (judging || asked.after !== undefined ? await askInTurn(assistant, asked) : undefined) ?? {};
  const query = answer && asked.after !== undefined ? answer.query : asked.question;
  const hits = query ? await assistant.search({ query, k: MAX_HITS }) : [];
  const ranking = judgeRanking(key.answersOf(asked), hits);
  const scores: Scores = isTurn(asked) ? {} : ranking.scores;
  const shown: Pick<QuestionResult, "answer" | "summary" | "judged" | "takenOut"> = {};

  if (judging && answer) {
    Object.assign(
      scores,
      isTurn(asked) ? await scoreTurn(assistant, asked, answer, earlier) : scoreAnswer(asked, answer, key),
      { answerMs },
    );
    if (asked.question && asked.after === undefined && !asked.wrong && !isTurn(asked)) {
      const { scores: more, ...judged } = await scoreJudge(judging, asked, hits, answer);
      Object.assign(scores, more);
      Object.assign(shown, judged);
    }
    if (llm && answer.found) scores.generated = Number(answer.mode === "generated");
    const citations = answer.citations.map((hit) =>
      showHit(
        hit,
        asked.relevant.some((label) => matches(label, hit)),
      ),
    );
    shown.answer = { text: answer.answer, found: answer.found, certainty: answer.certainty, citations };
  }
  if (judging && summaries.length > 0) {
    const threadId = asked.relevant.map(key.threadIdOf).find(Boolean) ?? ranking.ranked[0]?.hit.threadId;
    shown.summary = threadId
      ? await assistant.summarize({ question: asked.question, threadId, sentences: SUMMARY_SENTENCES })
      : [];
    Object.assign(scores, rouge(shown.summary, summaries));
  }
  return {
    ...question,
    query,
    rank: ranking.rank,
    scores,
    misses: [
      ...MISSES.filter((figure) => scores[figure] === 0),
      ...FAULT_FIGURES.filter((figure) => scores[figure]),
    ],
    hits: ranking.ranked.slice(0, SHOWN_HITS).map(({ hit, right }) => showHit(hit, right)),
    ...shown,
  };
}
