/** The usual names of each field, in ranks from the surest down, as `nameKey` writes them. */
const NAMES = {
  title: ["title questiontitle subject titel titre titulo", "summary headline betreff objet asunto 标题"],
  question: [
    "question questions questionbody",
    "q faq frage fragen pregunta preguntas pergunta perguntas domanda vraag pytanie fraga вопрос 问题 問題 質問 질문",
    "query problem issue prompt instruction inquiry enquiry patterns utterance utterances phrases",
    "input user human customer request examples",
  ],
  details: ["body description details", "input message content text beschreibung descripcion 描述"],
  answer: [
    "answer answers answerbody",
    "response responses reply solution resolution a output completion",
    "antwort antworten reponse reponses respuesta respuestas resposta respostas risposta antwoord odpowiedz svar " +
      "ответ 答案 回答 답변 losung solucion",
    "assistant bot agent explanation fix workaround chosen",
  ],
  /** What several people wrote after the question. */
  replies: [
    "comment comments replies conversation conversations messages",
    "posts turns dialog dialogue chat contents",
    "note notes remarks",
  ],
  id: ["issuekey", "id", "questionid threadid faqid"],
  tags: ["tags", "tag labels keywords", "category categories", "topic kategorie categorie categoria"],
  url: ["htmlurl", "url", "link answerurl permalink questionurl"],
};

export type Role = keyof typeof NAMES;

/** What each rank is worth. A name that only holds a usual word, as `Ticket subject` does, is worth `LOOSE` less. */
export const TOP_RANK = 12;
const RANK_STEP = 2;
const LOOSE = 5;
/** A longer name is a sentence, such as the key of a translation. */
const MAX_NAME_WORDS = 5;

const RANKS = Object.fromEntries(
  Object.entries(NAMES).map(([role, ranks]) => [
    role,
    new Map(
      ranks.flatMap((names, rank) => names.split(" ").map((name) => [name, TOP_RANK - RANK_STEP * rank])),
    ),
  ]),
) as Record<Role, Map<string, number>>;
const TEXT_ROLES: Role[] = ["title", "question", "details", "answer", "replies"];

/** These say how a text is written or wrapped, and not what it is. */
const CARRIER =
  /^(text|body|content|value|message|html|markdown|md|plain|raw|rendered|parts|name|nodes?|edges|data|[a-z]{2})$/;
const FORMAT_WORD = /^(text|html|markdown|md|plain|raw|rendered|\d{1,2})$/;
/** A name that ends in one of these is about a text, and does not hold it. */
const ABOUT_A_TEXT =
  /(ids?|no|nr|number|count|date|time|hours|minutes|type|score|rating|author|by|url|link|tags|status|code|category|language)$|^(at|key|name|email)$/;

/** A name without its case, accents, spaces and punctuation. */
export function nameKey(name: string): string {
  return name.length > 60
    ? ""
    : name
        .normalize("NFKD")
        .replace(/[^\p{L}\d]/gu, "")
        .normalize()
        .toLowerCase();
}

function wordsOf(name: string): string[] {
  const spaced = name.length > 60 ? "" : name.replace(/(\p{Ll})(\p{Lu}|\d)/gu, "$1 $2");
  return spaced
    .split(/[^\p{L}\p{M}\d]+/u)
    .map(nameKey)
    .filter(Boolean);
}

/** The same for `Answer`, `answer_html` and `Answer 2`. */
function baseOf(name: string): string {
  const words = wordsOf(name).filter((word) => !FORMAT_WORD.test(word));
  return words.join("").replace(/(?<=\p{L})(\d{1,2}|text)$/u, "") || nameKey(name);
}

export const isUsualName = (name: string, role: Role): boolean => RANKS[role].has(baseOf(name));

const isPrivateName = (name: string): boolean =>
  wordsOf(name).some((word) => /^(internal|private|work)$/.test(word));

function scoreOf(name: string, role: Role): number {
  const usual = RANKS[role].get(baseOf(name));
  if (usual || !TEXT_ROLES.includes(role) || isPrivateName(name)) return usual ?? 0;
  const all = wordsOf(name);
  // In "Answer to the question", the noun stands before the preposition.
  const preposition = all.findIndex((word, index) => index > 0 && /^(to|of|for|from|in|on)$/.test(word));
  const words = preposition < 0 ? all : all.slice(0, preposition);
  if (words.length > MAX_NAME_WORDS || ABOUT_A_TEXT.test(words.at(-1) ?? "")) return 0;
  const isSure = (word: string, one: Role): boolean =>
    word.length > 1 && (RANKS[one].get(word) ?? 0) >= (one === "question" || one === "answer" ? 8 : 10);
  const noun = words.findLast(
    (word) => !CARRIER.test(word) && word !== "faq" && TEXT_ROLES.some((one) => isSure(word, one)),
  );
  if (noun) return isSure(noun, role) ? RANKS[role].get(noun)! - LOOSE : 0;
  if (role === "details") return Math.max(0, (RANKS.details.get(words.at(-1) ?? "") ?? 0) - LOOSE);
  return (role === "question" || role === "answer") && words.join("").includes(role) ? TOP_RANK - LOOSE : 0;
}

/** A table's `fields.summary` is a path, but its `No. of replies` is not. */
export const stepsOf = (path: string): string[] => path.split(/(?<=\S)\.(?=[^\s.)])/);

/** The step of a path that says what it holds: `comments` in `comments.nodes.body`. */
function subjectOf(path: string): { name: string; depth: number } {
  const steps = stepsOf(path);
  const isNamed = (step: string): boolean =>
    [...TEXT_ROLES, "tags" as const].some((role) => scoreOf(step, role) > 0);
  let depth = steps.length - 1;
  for (
    let at = depth;
    at > 0 && wordsOf(steps[at]!).every((word) => CARRIER.test(word) && word !== "id");
    at--
  ) {
    // A `name` is the text of a label or a state, but not of a `user`.
    if (isNamed(steps[at - 1]!) && !/^(user|customer|agent|bot)$/i.test(steps[at - 1]!)) depth = at - 1;
  }
  return { name: steps[depth]!, depth };
}

/** How well a field's name fits a role: 0 for not at all. The deeper a field lies, the less it is about the record. */
export function nameScore(path: string, role: Role): number {
  const { name, depth } = subjectOf(path);
  const score = scoreOf(name, role);
  return score && (depth === 0 || TEXT_ROLES.includes(role) || role === "tags")
    ? Math.max(1, score - depth / 2)
    : 0;
}

/** Fields of one family hold the same kind of text: `Answer 1` and `Answer 2`, or `body` and `html_body`. */
export function familyOf(path: string): string {
  // `column 1` and `column 2` have nothing in common.
  if (!TEXT_ROLES.some((role) => nameScore(path, role) > 0)) return path;
  return stepsOf(path)
    .map(baseOf)
    .filter((step) => !FORMAT_WORD.test(step))
    .join(".");
}

export const isPrivateField = (path: string): boolean => stepsOf(path).some(isPrivateName);

/** Under such a name, a list holds one record's texts, and not more records. */
export function namesPosts(name: string): boolean {
  return (["answer", "replies", "tags"] as const).some((role) => scoreOf(name, role) > 0);
}
