const COUNT = String.raw`(?:[.-]?\s?(?:No\.?\s?|#)?\d{1,4}(?:[.-]\d{1,3}){0,3})?`;
/** What follows the word of a label, as in `Q.1 `, `Question - ` and `[Q]`, where no colon or full stop does. */
const unpunctuated = (words: string): string =>
  String.raw`[[【(](?:${words})${COUNT}[\]】][:：]?\s*|(?:${words})\.\s?\d{1,3}\s+(?=\p{Lu})|(?=\p{L}{3})(?:${words})${COUNT}\s[-–—]\s+`;
const QUESTION_WORDS =
  "Q|q(?=:)|Qn|Qu|Que|Ques|Question|QUESTION|Frage|Pregunta|Pergunta|Domanda|Vraag|Вопрос|Ｑ|问|問|问题|問題|質問|질문";
const ANSWER_WORDS =
  "A|a(?=:)|Ans|ANS|Answer|ANSWER|Antwort|Réponse|Respuesta|Resposta|Risposta|Antwoord|Ответ|Ａ|答|答案|回答|답|답변";

const QUESTION_LABEL = new RegExp(
  String.raw`^(?:${QUESTION_WORDS})${COUNT}\s?(?:[.)](?:\s+|$|(?=\p{Lu}\p{Ll}|\p{Lo}))|[:：．、]-?\s*)|^(?:${unpunctuated(QUESTION_WORDS)})`,
  "u",
);
/** These are also a quarter of the year or an initial, so they count only before a question. */
const DOUBTFUL_LABEL = new RegExp(String.raw`^(?:(?:Q|Question)${COUNT}(?:\s[-–—])?\s+|[FPDVВ][:.]\s+)`, "u");
const ANSWER_LABEL = new RegExp(
  String.raw`^\s*(?:[-*]\s)?(\*\*|__|\*|)(?:${ANSWER_WORDS}|[RО])${COUNT}\s?(?:\1\s?([:.)：．、])|(:-|[:.)：．、]|\s[-–—])\1)(?:[^\S\n]+|$|(?<![:.)*_-])|(?<=:)(?=\p{Lu}))`,
  "u",
);
/** These count in any place, as does the colon that opens a definition in Markdown. */
const PLAIN_ANSWER_LABEL = new RegExp(
  String.raw`^\s*(?:${unpunctuated(ANSWER_WORDS)}|(?:Ans|ANS)${COUNT}(?:\.\s*|\s+)(?=\p{Lu})|: +)`,
  "u",
);
const NUMBER =
  /^(?:\(?(\d{1,3}(?:\.\d{1,3}){0,3})(?:[.):]\s+|[、．）]\s*|\.(?=\p{Lu}\p{Ll}|\p{Lo}))|(\d{1,3}(?:\.\d{1,3}){1,3})\s+)/u;
const BARE_NUMBER = /^(\d{1,3})\s+(?=\p{Lu})/u;
/** Letters and Roman numerals count as bullets: a document seldom has enough of them to show a sequence. */
const BULLET =
  /^(?:[-*+•◦▪●■►▶‣·➢➤]|\p{Extended_Pictographic}\ufe0f?|\(?(?:[a-z]|[ivx]{2,5})\)|[IVX]{1,5}\.)\s+/u;
const TRAILING_ICON = /(?<=[?？؟])\s*[\s\p{S}\p{Co}\ufe0f¶#›»-]{1,8}$/u;

const FAQ =
  /\bF\.?A\.?Q|\bQ ?& ?A\b|(frequently asked|common) questions|questions (and|&) answers|häufige? .{0,12}fragen|preguntas frecuentes|perguntas frequentes|questions fréquentes|foire aux questions|domande frequenti|частые вопросы|задаваемые вопросы|常见问题|常見問題|よくある(ご)?質問|자주 묻는/i;

/** It ends in a question mark, or in one with a remark in brackets. */
export function isQuestion(text: string): boolean {
  // In `stop(options?)`, it marks what may be left out.
  if (/\w\([^()]*\?\)$/.test(text.slice(-300))) return false;
  return /[\p{L}\p{M}\p{N}\p{Pe}"'`”’»+#>*%_/.…]\s?[?？؟][!?"'”)]{0,4}( \([^()]*\)\.?)?$/u.test(
    text.slice(-300),
  );
}

/** Such as "How do I reset it", which asks without the mark. */
export function isWordedAsQuestion(text: string): boolean {
  return /^((how|why|what|where|when|which)( \w+)? )?(do|does|can|could|should|is|are|will)(n['’]t|['’]t)? (I|my|we)\b.*[^.:!]$/i.test(
    text,
  );
}

/** Such as "My kettle leaks" or "Cannot log in", and unlike a topic such as "Security policy". */
export function readsAsSentence(text: string): boolean {
  return /\b(I|my|we|is|are|was|has|have|does|not|no|cannot|unable|won|keeps?|fails?|failed|error|missing|invalid|undefined|denied|why|how|what|when|where)\b|n['’]t\b|[.!。]["”]?$/i.test(
    text,
  );
}

export function namesFaq(text: string): boolean {
  return text.length < 100 && FAQ.test(text.replaceAll("_", " "));
}

export interface Tags {
  /** What is left of the text. */
  words: string;
  /** It has a label such as `Q:`. */
  isLabelled: boolean;
  /** `[1, 2]` for `1.2.` */
  number?: number[];
  /** The same for bullets of one kind. */
  bullet?: string;
}

/** Takes the bullet, the number and the label from the start of a line, and an icon from its end. */
export function splitTags(text: string): Tags {
  const bullet = BULLET.exec(text)?.[0]
    .trim()
    .replace(/[a-z]+/, "a")
    .replace(/[IVX]+/, "I");
  const line = text.replace(BULLET, "").replace(TRAILING_ICON, "");
  const asks = isQuestion(line);
  const numbered = NUMBER.exec(line) ?? (asks ? BARE_NUMBER.exec(line) : null);
  const rest = line.slice(numbered?.[0].length);
  const label = QUESTION_LABEL.exec(rest) ?? (asks ? DOUBTFUL_LABEL.exec(rest) : null);
  const words = rest.slice(label?.[0].length);
  return {
    words: label ? words.replace(NUMBER, "") : words,
    isLabelled: label !== null,
    number: (numbered?.[1] ?? numbered?.[2])?.split(".").map(Number),
    bullet,
  };
}

/** The label, such as `A:`, that a line opens with. `A.` and `A)` may be a list's first letter, so they need a `Q`. */
export function answerLabelOf(line: string, { isLabelled }: Pick<Tags, "isLabelled">): string | undefined {
  const match = ANSWER_LABEL.exec(line.slice(0, 80));
  const counts = match && (isLabelled || /[:：]/.test(match[2] ?? match[3]!));
  return counts ? match[0] : PLAIN_ANSWER_LABEL.exec(line.slice(0, 80))?.[0];
}

/** For comparing two wordings. */
export function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** Scripts without spaces have about two characters in a word. */
export function countWords(text: string): number {
  return (
    text.split(" ").length +
    (text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]{2}/gu)?.length ?? 0)
  );
}
