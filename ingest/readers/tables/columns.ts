/** A table's row, numbered from 1 as a spreadsheet shows it. */
export interface Row {
  number: number;
  cells: string[];
}

/** The usual names of each column, the surest first, as `columnKey` writes them. */
const NAMES = {
  question:
    "question questions questiontext questionbody q faq frage fragen pregunta preguntas pergunta perguntas " +
    "domanda vraag pytanie fraga вопрос 问题 問題 質問 질문 query problem issue prompt",
  answer:
    "answer answers answertext answerbody response reply solution resolution a antwort antworten reponse " +
    "reponses respuesta respuestas resposta respostas risposta antwoord odpowiedz svar ответ 答案 回答 답변",
  title: "title questiontitle subject titel titre titulo",
  details: "body description details",
  id: "id questionid threadid faqid",
  tags: "tags tag labels keywords category categories topic kategorie categorie categoria",
  url: "url link answerurl permalink questionurl",
  author: "author answerauthor answeredby autor auteur",
  score: "score answerscore votes upvotes",
  accepted: "accepted isaccepted",
};

export type ColumnRole = keyof typeof NAMES;

/** For each role, the columns that may have it: none, one, or several of one name. */
export type Columns = Record<ColumnRole, number[]>;

/** How far down a header is looked for, below titles and notes. */
export const HEADER_ROWS = 30;
const DELIMITERS = [",", ";", "\t", "|"];

const ABOUT_A_POST = /(id|ids|no|nr|number|count|date|type|score|author|by|url|link|title|tags|status)$/;

/** A header cell without its case, accents, spaces and punctuation. */
export function columnKey(name: string): string {
  return name.length > 60
    ? ""
    : name
        .normalize("NFKD")
        .replace(/[^\p{L}\d]/gu, "")
        .normalize()
        .toLowerCase();
}

/** `loosely` also takes names such as `Customer question` or `Answer (EN)`. */
export function findColumns(cells: string[], { loosely = false } = {}): Columns {
  // `Answer 1` and `Answer 2` are columns of one name.
  const keys = cells.map((cell) => columnKey(cell).replace(/\d{1,2}$/, ""));
  const where = (test: (key: string) => boolean): number[] =>
    keys.flatMap((key, index) => (test(key) ? index : []));
  const find = (role: ColumnRole): number[] => {
    const name = NAMES[role].split(" ").find((usual) => keys.includes(usual));
    if (name) return where((key) => key === name);
    const isPost = role === "question" || role === "answer";
    return loosely && isPost ? where((key) => key.includes(role) && !ABOUT_A_POST.test(key)) : [];
  };
  return Object.fromEntries(Object.keys(NAMES).map((role) => [role, find(role as ColumnRole)])) as Columns;
}

export function isFaqHeader({ question, title, answer }: Columns): boolean {
  return answer.length > 0 && [...question, ...title].some((column) => !answer.includes(column));
}

function isPostsHeader(cells: string[]): boolean {
  const keys = cells.map(columnKey);
  return keys.includes("body") && keys.some((key) => ["posttypeid", "parentid", "title"].includes(key));
}

/** The header among a table's first rows. One with the usual names wins over a title that only resembles one. */
export function findHeader(rows: Row[], { loosely }: { loosely: boolean }): Row | undefined {
  const top = rows.slice(0, HEADER_ROWS);
  const usual = top.find(({ cells }) => isFaqHeader(findColumns(cells)) || isPostsHeader(cells));
  return (
    usual ?? (loosely ? top.find(({ cells }) => isFaqHeader(findColumns(cells, { loosely }))) : undefined)
  );
}

/** The delimiter that makes a header out of one of the first lines. */
export function findDelimiter(lines: string[], { loosely }: { loosely: boolean }): string | undefined {
  const givesHeader = (delimiter: string, loosely: boolean): boolean => {
    const rows = lines.map((line, number) => ({ number, cells: line.split(delimiter, 1000) }));
    return findHeader(rows, { loosely }) !== undefined;
  };
  const usual = DELIMITERS.find((delimiter) => givesHeader(delimiter, false));
  return usual ?? DELIMITERS.find((delimiter) => loosely && givesHeader(delimiter, true));
}
