import type { ChosenFields, ChosenRole } from "./chosen-fields.ts";
import type { Field } from "./field-contents.ts";
import { familyOf, isPrivateField, nameKey, nameScore, type Role, stepsOf, TOP_RANK } from "./field-names.ts";

/** The paths of the fields that have each role. */
export type Reading = Record<ChosenRole | "replies", string[]> & {
  /** Fields that fit a role equally well. */
  tie?: { role: "question" | "answer"; paths: string[] };
  /** The answer's name said nothing, or a field named `answer` holds few values. */
  isGuess: boolean;
};

/** Words in a value, on average, for a field to be more than a label, and to be prose. */
const PHRASE = 1.5;
const PROSE = 4;
/** Records with such a field are tickets, whose description is the asker's. */
const TICKET_FIELD = /(status|state|priority|assignee|requester|reporter|resolution)(id)?$/;

const isAbout = ({ path }: Field, ...roles: Role[]): boolean =>
  roles.some((role) => nameScore(path, role) > 0);

/** The fields with the highest score above 0. Of one text in several formats, only the plain one. */
function best(fields: Field[], scoreOf: (field: Field) => number): Field[] {
  const scores = fields.map(scoreOf);
  const highest = scores.reduce((most, score) => Math.max(most, score), 0);
  const top = fields.filter((_, index) => highest > 0 && scores[index] === highest);
  const numberOf = ({ path }: Field): string => `${familyOf(path)} ${/\d*$/.exec(path)![0]}`;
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

// Names are worth from 12 (`answer`) down to 6 (`assistant`), and 5 less where they are only part of a name.
const [USUAL, WEAK] = [TOP_RANK - 2, TOP_RANK - 6];
const SELDOM_FILLED = 0.3;
/** The score of a field that is taken only where nothing else fits. */
const LAST_RESORT = 0.5;

function questionScore({ path, words, asks, filled, repeats, isConstant }: Field): number {
  const name = nameScore(path, "question");
  const leastWords = asks >= 0.5 || name >= USUAL ? 0 : name > WEAK ? 0.5 : PROSE;
  if (!name || words < leastWords) return 0;
  // One instruction for every record is no question, if another field asks.
  const penalty = (isConstant || repeats ? 6 : 0) + (filled < SELDOM_FILLED ? 3 : 0);
  return Math.max(LAST_RESORT, name + Number(asks >= 0.5) - penalty);
}

/** What the other fields say of the records. */
interface Asked {
  /** They hold questions, and not only titles. */
  isFaq: boolean;
  isTicket: boolean;
  hasDetails: boolean;
}

/** In falling order: a field named as an answer, as comments, as a text, and then any other prose. */
function answerScore(field: Field, { isFaq, isTicket, hasDetails }: Asked): number {
  const { path, words, filled, asks, repeats, isStates } = field;
  const [answer = 0, replies = 0, details = 0] = (["answer", "replies", "details"] as const).map((role) =>
    nameScore(path, role),
  );
  if (isStates || isPrivateField(path)) return 0;
  // An `Answer` may well be a number or a link, but a `Response` that is one is more often a time.
  const isBare = answer === TOP_RANK ? filled === 0 : words === 0;
  if (repeats || isBare) {
    const mayAnswer = answer === TOP_RANK || (answer > WEAK + 1 && isBare && (filled === 0 || !isTicket));
    return mayAnswer ? LAST_RESORT : 0;
  }
  const gaps = Number(filled < SELDOM_FILLED);
  if (answer > WEAK) return 10 + answer - gaps - Number(words < PHRASE && answer < TOP_RANK);
  if (answer && words >= PROSE) return 10 + answer - gaps;
  if (replies >= USUAL - 5) return replies === 8 && !isFaq && !isTicket ? 0 : 3 + replies / 2 - gaps;
  if (asks >= 0.5 || field.isListed || isAbout(field, "title", "tags", "url")) return 0;
  if (details)
    return isFaq && !isTicket && field.speaksAsAsker < 0.5 && words >= PHRASE ? 4 + details / TOP_RANK : 0;
  const isProse = words >= PROSE && !field.isConstant && !gaps && stepsOf(path).length <= 2;
  return Number(isProse && (isFaq || (isTicket && hasDetails)));
}

/**
 * Chooses the fields that hold the title, the question and the answers, by their names and their contents. The
 * reading has no answer where nothing fits. A table's header is meant for people, so its names are trusted more.
 */
export function chooseFields(
  all: Field[],
  { chosen = {}, isTable }: { chosen?: ChosenFields; isTable: boolean },
): Reading {
  const given = (role: ChosenRole): Field[] | undefined =>
    chosen[role]?.flatMap((name) => fieldsNamed(name, all));
  const taken = new Set(
    (["title", "question", "details", "answer"] as const).flatMap((role) => given(role) ?? []),
  );
  const free = (): Field[] => all.filter((field) => !taken.has(field));
  const single = (): Field[] => free().filter(({ isListed }) => !isListed);
  const take = (fields: Field[]): Field[] => (fields.forEach((field) => taken.add(field)), fields);
  const named = (role: Role, among: Field[], least = 0): Field[] =>
    best(among, ({ path }) => (nameScore(path, role) >= least ? nameScore(path, role) : 0)).slice(0, 1);

  let questions = given("question") ?? best(single(), questionScore);
  // Beside a question, a `Summary` may as well sum up the answer.
  const sure = questions.length > 0 && !chosen.question ? TOP_RANK : 0;
  const title = take(
    given("title") ??
      named(
        "title",
        single().filter((field) => sure || field.words > 0),
        sure,
      ),
  );
  if (questions.length === 0 && !(title[0] && title[0].asks >= 0.3)) {
    const mayAsk = single().filter(
      (field) => !isAbout(field, "answer", "replies") && !(title[0] && isAbout(field, "details")),
    );
    questions = best(mayAsk, ({ asks, words, filled }) =>
      Number(asks >= 0.5 && words >= PHRASE && filled >= 0.5),
    );
  }
  const question = take(given("question") ?? withFamily(questions, single()));
  const asking = [...question, ...title];

  const asked = {
    isFaq: question.length > 0 || asking.some(({ asks }) => asks >= 0.3),
    isTicket:
      all.some(({ path }) =>
        stepsOf(path)
          .slice(0, 2)
          .some((step) => TICKET_FIELD.test(nameKey(step))),
      ) && !question.some(({ path }) => nameScore(path, "question") >= TOP_RANK),
    hasDetails: single().some((field) => isAbout(field, "details")),
  };
  // A list of messages needs no question beside it: its first message is one.
  const candidates =
    asking.length > 0 ? free() : free().filter((field) => field.isListed && isAbout(field, "replies"));
  let answers = given("answer") ?? best(candidates, (field) => answerScore(field, asked));
  const [first] = answers;
  const isSure = (field: Field, role: Role): boolean => nameScore(field.path, role) >= TOP_RANK;
  const isPlausible =
    first &&
    (isTable ||
      chosen.answer ||
      isSure(first, "answer") ||
      asking.some((field) => field.asks >= 0.5 || isSure(field, "question")) ||
      [first, ...asking].every(({ words }) => words >= PHRASE));
  if (!isPlausible) answers = [];
  const answer = take(given("answer") ?? withFamily(answers, free()));

  const isReplies = (field: Field): boolean => isAbout(field, "replies") && !isAbout(field, "answer");
  // A ticket's resolution sums up its comments. Beside a FAQ's answer, comments are an editor's.
  const comments =
    !chosen.answer && answer[0] && /solution/i.test(answer[0].path)
      ? withFamily(
          best(free(), (field) => (nameScore(field.path, "replies") >= 10 ? answerScore(field, asked) : 0)),
          free(),
        )
      : [];
  const hasBoth = title.length > 0 && question.length > 0 && !chosen.question;
  const details =
    given("details") ??
    (hasBoth
      ? []
      : named(
          "details",
          single().filter(
            ({ path }) =>
              !sure || !isTable || nameScore(path, "details") >= TOP_RANK || nameKey(path) === "input",
          ),
        ));

  // `Question 1`, `Answer 1`, `Question 2` and `Answer 2` are not one question with two answers.
  const rivals = question.length > 1 && answer.length > 1 ? question : familiesIn(questions);
  const [role, tied] =
    rivals.length > 1 && !chosen.question
      ? (["question", rivals] as const)
      : (["answer", chosen.answer ? [] : familiesIn(answers)] as const);
  const paths = (fields: Field[]): string[] => fields.map(({ path }) => path);
  return {
    title: paths(title),
    question: paths(question),
    details: paths(details),
    answer: paths(answer.filter((field) => !isReplies(field))),
    replies: paths([...answer.filter(isReplies), ...comments]),
    id: paths(given("id") ?? named("id", single())),
    tags: paths(given("tags") ?? named("tags", free())),
    url: paths(given("url") ?? named("url", single())),
    tie: tied.length > 1 && answer.length > 0 ? { role, paths: paths(tied) } : undefined,
    isGuess:
      !chosen.answer &&
      (all.some((field) => field.repeats && isSure(field, "answer")) ||
        answer.some((field) => !isAbout(field, "answer", "replies", "details"))),
  };
}
