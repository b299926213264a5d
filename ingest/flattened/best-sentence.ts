import { tokenize, type Vocabulary } from "./vocabulary.ts";

const MAX_LENGTH = 140;
/** How much of the question, and of the rest of the thread, is looked at. */
const MAX_READ = 20_000;
const COMMON_RARITY = 22;

const GREETING =
  /^(hi|hello|hey|dear|greetings|good (morning|evening|day))\b( (all|there|everyone|guys|folks))?[\s,.!:-]*/i;
const LEAD_IN =
  /^((so|but|and|now|basically|however|also|well|ok|okay)\b,? |(my |the )?questions?( is| are)?[:,] )+/i;
const COURTESY = /\b(thanks?|appreciated?|sorry|new to|newbie|beginner|any (help|ideas?|suggestions?))\b/i;
const ASKS =
  /\b(how (do|can|to|would|should)|is (there|it possible)|difference between|why|(trying|want|need|like) to)\b/i;

interface TitleSources {
  /** The question's paragraphs. */
  paragraphs: string[];
  /** The text of the answers, whose words show what the thread is about. */
  answers: string;
  vocabulary: Vocabulary;
}

/** The sentence of a question that best stands for it as a title: one that asks, in the words that its answers take up. */
export function bestSentence({ paragraphs, answers, vocabulary }: TitleSources): string | undefined {
  const answered = new Set(tokenize(answers.slice(0, MAX_READ).toLowerCase()));
  const sentences = paragraphs
    .join("\n")
    .slice(0, MAX_READ)
    .replace(/[ \t]+/g, " ")
    .split(/\n|(?<=[.?!])(?<!\b(?:e\.g|i\.e|vs|etc)\.) (?=[\p{Lu}\p{Ll}])/u)
    .map((sentence) => sentence.trim().replace(GREETING, "").replace(LEAD_IN, ""))
    .filter((sentence) => /[\p{L}\p{N}]/u.test(sentence));
  const scores = sentences.map((sentence, index) => {
    const words = new Set(
      tokenize(sentence.slice(0, MAX_LENGTH).toLowerCase()).filter((word) => /\p{L}/u.test(word)),
    );
    const substance = [...words].reduce((sum, word) => {
      const rarity = vocabulary.get(word)?.rarity ?? 70;
      return sum + (rarity > COMMON_RARITY ? (rarity / 50) * (answered.has(word) ? 1 : 0.4) : 0);
    }, 0);
    const form =
      (sentence.endsWith("?") ? 1.5 : 1) *
      (ASKS.test(sentence) ? 1.35 : 1) *
      (COURTESY.test(sentence) ? 0.4 : 1);
    const fit = sentence.length > MAX_LENGTH ? 0.8 : 1;
    return (Math.sqrt(substance + 0.01) * form * fit) / (index + 1) ** 0.12;
  });
  const best = sentences[scores.indexOf(Math.max(...scores))];
  return (
    best &&
    shortened(best.replace(/ ?[.:]$/, "").replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase()))
  );
}

function shortened(sentence: string): string {
  if (sentence.length <= MAX_LENGTH) return sentence;
  const space = sentence.lastIndexOf(" ", MAX_LENGTH - 1);
  return `${sentence.slice(0, space > MAX_LENGTH / 2 ? space : MAX_LENGTH - 1).replace(/\p{Surrogate}$/u, "")}…`;
}
