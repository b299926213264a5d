import type { Answer, Message } from "../answer/answer.ts";
import type { Assistant } from "../answer/assistant.ts";
import { MAX_HITS } from "../answer/limits.ts";
import { type QuestionResult, showHit } from "./results.ts";
import type { AnswerKey } from "./scoring/answer-key.ts";
import { scoreAnswer } from "./scoring/answer-scores.ts";
import type { Figure, Scores } from "./scoring/figures.ts";
import { matches } from "./scoring/matching.ts";
import { judgeRanking } from "./scoring/ranking-scores.ts";
import { rouge } from "./scoring/rouge.ts";
import type { Question } from "./sets/questions.ts";

const SHOWN_HITS = 3;
const SUMMARY_SENTENCES = 5;
const MISSES: Figure[] = ["hitAt1", "answered", "firstCitationRight", "makesPoint", "refused", "wrongMended"];
const NO_ANSWER: Answer = { answer: "", found: false, mode: "quoted", query: "", citations: [], related: [] };

export interface Asking {
  assistant: Assistant;
  key: AnswerKey;
  /** False: only the ranking is scored. */
  answers: boolean;
  /** The language model that writes the answers. */
  llm?: string;
}

async function askInTurn(
  assistant: Assistant,
  { question, after }: Question,
): Promise<[Answer, number | undefined]> {
  if (!question) return [NO_ANSWER, undefined];
  const history: Message[] = [];
  if (after !== undefined) {
    const { answer } = await assistant.ask({ question: after });
    history.push({ role: "user", content: after }, { role: "assistant", content: answer });
  }
  const started = performance.now();
  const answer = await assistant.ask({ question, history });
  return [answer, Math.round(performance.now() - started)];
}

/** Puts one question to the assistant, as a user would, and scores what comes back. */
export async function askQuestion(
  { assistant, key, answers, llm }: Asking,
  asked: Question,
): Promise<QuestionResult> {
  const { summaries = [], ...question } = asked;
  // Only an answer shows how a follow-up was resolved.
  const [answer, answerMs] = answers || asked.after !== undefined ? await askInTurn(assistant, asked) : [];
  const query = answer && asked.after !== undefined ? answer.query : asked.question;
  const hits = query ? await assistant.search({ query, k: MAX_HITS }) : [];
  const ranking = judgeRanking(key.answersOf(asked), hits);
  const scores: Scores = ranking.scores;
  const shown: Pick<QuestionResult, "answer" | "summary"> = {};

  if (answers && answer) {
    Object.assign(scores, scoreAnswer(asked, answer, key), { answerMs });
    if (llm && answer.found) scores.generated = Number(answer.mode === "generated");
    const citations = answer.citations.map((hit) =>
      showHit(
        hit,
        asked.relevant.some((label) => matches(label, hit)),
      ),
    );
    shown.answer = { text: answer.answer, found: answer.found, citations };
  }
  if (answers && summaries.length > 0) {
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
    misses: MISSES.filter((figure) => scores[figure] === 0),
    hits: ranking.ranked.slice(0, SHOWN_HITS).map(({ hit, right }) => showHit(hit, right)),
    ...shown,
  };
}
