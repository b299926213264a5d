import type { ChosenFields, ChosenRole } from "./chosen-fields.ts";
import type { Field } from "./field-contents.ts";
import { familyOf, nameKey, nameScore, type Role, stepsOf, TOP_RANK } from "./field-names.ts";
import {
  answerScore,
  type Asked,
  isAbout,
  marksTicket,
  PHRASE,
  questionScore,
  USUAL,
  WEAK,
} from "./field-scores.ts";

/** The paths of the fields that have each role. */
export type Reading = Record<ChosenRole | "replies", string[]> & {
  /** Fields that fit a role equally well. */
  tie?: { role: "question" | "answer"; paths: string[] };
  /** The answer's name said nothing, or a field named `answer` holds few values. */
  isGuess: boolean;
};

/** The fields with the highest score above 0. Of one text in several formats, only the plain one. */
function best(fields: Field[], scoreOf: (field: Field) => number): Field[] {
  const scores = fields.map(scoreOf);
  const highest = scores.reduce((most, score) => Math.max(most, score), 0);
  const top = fields.filter((_, index) => highest > 0 && scores[index] === highest);
  const numberOf = ({ path }: Field): string => `${familyOf(path)} ${/\d*$/.exec(path.slice(-3))![0]}`;
  const plainFirst = top.toSorted((a, b) => Number(a.isHtml) - Number(b.isHtml));
  const kept = new Set(new Map(plainFirst.reverse().map((field) => [numberOf(field), field])).values());
  return top.filter((field) => kept.has(field));
}

const familiesIn = (fields: Field[]): Field[] =>
  [...new Map(fields.toReversed().map((field) => [familyOf(field.path), field])).values()].reverse();

/** With the others of its family: `Answer 2` is seldom as well filled as `Answer 1`. */
function withFamily([first]: Field[], fields: Field[]): Field[] {
  return first ? best(fields, ({ path }) => Number(familyOf(path) === familyOf(first.path))) : [];
}

/** The fields that a name stands for: by the whole path, its end (`summary`), or its start (`comments`). */
export function fieldsNamed(name: string, fields: Field[]): Field[] {
  const keyOf = (path: string): string =>
    `.${stepsOf(path)
      .map((step) => nameKey(step) || step)
      .join(".")}.`;
  const key = keyOf(name);
  const exact = fields.filter(({ path }) => path === name);
  if (exact.length > 0) return exact;
  const ending = best(fields, ({ path }) => Number(keyOf(path).endsWith(key)) / stepsOf(path).length);
  return ending.length > 0
    ? ending
    : best(fields, ({ path, words }) => Number(keyOf(path).includes(key)) * words).slice(0, 1);
}

const isSure = ({ path }: Field, role: Role): boolean => nameScore(path, role) >= TOP_RANK;

function bestNamed(role: Role, fields: Field[], least = 0): Field[] {
  return best(fields, ({ path }) => (nameScore(path, role) >= least ? nameScore(path, role) : 0)).slice(0, 1);
}

interface Choosing {
  chosen?: ChosenFields;
  /** A table's header is written for people, so its names are trusted more. */
  isTable: boolean;
  records: number;
}

/** Whether names and contents together show that these records are meant as questions and answers. */
function isPlausible(asking: Field[], answer: Field, { isTable, records }: Choosing): boolean {
  if (isTable || (answer.isListed && records === 1)) return true;
  const hasUsualNames =
    nameScore(answer.path, "answer") > WEAK + 1 &&
    asking.some(({ path }) => nameScore(path, "question") > WEAK + 1);
  // Among the many texts of one object, as in a file of translations, some two always fit.
  if (records === 1 && !hasUsualNames) return false;
  return (
    isSure(answer, "answer") ||
    asking.some((field) => field.asks >= 0.5 || isSure(field, "question")) ||
    [answer, ...asking].every(({ words, filled }) => words >= PHRASE && (filled >= 0.1 || hasUsualNames))
  );
}

/** The title, and the fields that could equally be the question. */
function findAsking(
  fields: Field[],
  given: { title?: Field[]; question?: Field[] },
  isTable: boolean,
): { title: Field[]; questions: Field[] } {
  const named = given.question ?? best(fields, questionScore);
  const [question] = given.question ? [] : named;
  // Beside a question, a `Summary` may as well sum up the answer, and a data set's `title` is that of a source.
  const mayTitle = ({ words, asks }: Field): boolean =>
    question ? isTable || question.asks < 0.5 || asks >= 0.3 : words > 0;
  const title = given.title ?? bestNamed("title", fields.filter(mayTitle), question ? TOP_RANK : 0);
  if (named.length > 0 || (title[0] && title[0].asks >= 0.3)) return { title, questions: named };
  const others = fields.filter(
    (field) =>
      !title.includes(field) &&
      !isAbout(field, "answer", "replies") &&
      !(title[0] && isAbout(field, "details")),
  );
  return {
    title,
    questions: best(others, ({ asks, words, filled }) =>
      Number(asks >= 0.5 && words >= PHRASE && filled >= 0.5),
    ),
  };
}

/**
 * Chooses the fields that hold the title, the question and the answers, by their names and their contents. The
 * reading has no answer where nothing fits.
 */
export function chooseFields(all: Field[], choosing: Choosing): Reading {
  const { chosen = {}, isTable } = choosing;
  const given = (role: ChosenRole): Field[] | undefined =>
    chosen[role]?.flatMap((name) => fieldsNamed(name, all));
  const taken = new Set(
    (["title", "question", "details", "answer"] as const).flatMap((role) => given(role) ?? []),
  );
  const free = (): Field[] => all.filter((field) => !taken.has(field));
  const single = (): Field[] => free().filter(({ isListed }) => !isListed);

  const { title, questions } = findAsking(
    single(),
    { title: given("title"), question: given("question") },
    isTable,
  );
  const question = given("question") ?? withFamily(questions, single());
  const asking = [...question, ...title];
  for (const field of asking) taken.add(field);

  const asked: Asked = {
    isFaq: question.length > 0 || asking.some(({ asks }) => asks >= 0.3),
    isTicket: all.some(marksTicket) && !question.some((field) => isSure(field, "question")),
    hasDetails: single().some((field) => isAbout(field, "details")),
  };
  // A list of messages needs no question beside it: its first message is one.
  const candidates = free().filter(
    (field) => asking.length > 0 || (field.isListed && isAbout(field, "replies")),
  );
  const fitting = best(candidates, (field) => answerScore(field, asked));
  const answers =
    !chosen.answer && fitting[0] && (chosen.question || isPlausible(asking, fitting[0], choosing))
      ? fitting
      : [];
  const answer = given("answer") ?? withFamily(answers, free());
  for (const field of answer) taken.add(field);

  // A ticket's resolution sums up its comments. Beside a FAQ's answer, comments are an editor's.
  const commentScore = (field: Field): number =>
    nameScore(field.path, "replies") >= USUAL ? answerScore(field, asked) : 0;
  const comments = /solution/i.test(answers[0]?.path ?? "")
    ? withFamily(best(free(), commentScore), free())
    : [];
  // A thread's id is made from its question, so a FAQ table's question must stay what it has always been.
  const isFaqTable = isTable && !chosen.question && question.some((field) => isAbout(field, "question"));
  const mayDetail = (field: Field): boolean =>
    !isFaqTable || (title.length === 0 && (isSure(field, "details") || nameKey(field.path) === "input"));
  // `Question 1`, `Answer 1`, `Question 2` and `Answer 2` are not one question with two answers.
  const rivals = chosen.question
    ? []
    : question.length > 1 && answer.length > 1
      ? question
      : familiesIn(questions);
  const [role, tied] =
    rivals.length > 1 ? (["question", rivals] as const) : (["answer", familiesIn(answers)] as const);

  const isReplies = (field: Field): boolean => isAbout(field, "replies") && !isAbout(field, "answer");
  const paths = (fields: Field[]): string[] => fields.map(({ path }) => path);
  return {
    title: paths(title),
    question: paths(question),
    details: paths(given("details") ?? bestNamed("details", single().filter(mayDetail))),
    answer: paths(answer.filter((field) => !isReplies(field))),
    replies: paths([...answer.filter(isReplies), ...comments]),
    id: paths(given("id") ?? bestNamed("id", single())),
    tags: paths(given("tags") ?? bestNamed("tags", free())),
    url: paths(given("url") ?? bestNamed("url", single())),
    tie: tied.length > 1 && answer.length > 0 ? { role, paths: paths(tied) } : undefined,
    isGuess: answers.some(
      (field) =>
        !isAbout(field, "answer", "replies", "details") ||
        all.some((other) => other.repeats && isSure(other, "answer")),
    ),
  };
}
