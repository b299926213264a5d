import { splitBlocks, withoutLinkTargets } from "./blocks.ts";
import { splitSentences } from "./sentences.ts";

const MAX_TITLE = 140;
/** How much of the question, and of its answers, is looked at. */
const CONSIDERED_CHARACTERS = 8000;

const GREETING =
  /^(hi|hello|hey|dear|greetings|good (morning|evening|day))\b( (all|there|everyone|guys|folks))?[\s,.!:-]*/i;
const LEAD_IN =
  /^((so|but|and|now|basically|however|also|well|ok|okay)\b,? |(my |the )?questions?( is| are)?[:,] )+/i;
const COURTESY = /\b(thanks?|appreciated?|sorry|new to|newbie|beginner|any (help|ideas?|suggestions?))\b/i;
const ASKS =
  /\b(how (do|can|to|would|should)|is (there|it possible)|difference between|why|(trying|want|need|like) to)\b/i;
const LEANS_ON_OTHERS = /^(or|maybe|i mean|what if)\b|\b(this|these|those|above|below|following|here)\b|:$/i;

function longWords(text: string): Set<string> {
  return new Set(text.toLowerCase().match(/\p{L}{5,}/gu));
}

/** A sentence makes a good title if it asks, stands alone, comes early, and has words that the answers take up. */
function merit(sentence: string, position: number, answered: Set<string>): number {
  const words = [...longWords(sentence.slice(0, MAX_TITLE))];
  const substance = words.reduce((sum, word) => sum + (answered.has(word) ? 1 : 0.4), 0.01);
  const form =
    (sentence.endsWith("?") ? 1.5 : 1) *
    (ASKS.test(sentence) ? 1.35 : 1) *
    (COURTESY.test(sentence) ? 0.4 : 1) *
    (LEANS_ON_OTHERS.test(sentence) ? 0.6 : 1) *
    (sentence.length > MAX_TITLE ? 0.7 : 1);
  return (Math.sqrt(substance) * form) / (position + 1) ** 0.15;
}

function shortened(sentence: string): string {
  if (sentence.length <= MAX_TITLE) return sentence;
  const space = sentence.lastIndexOf(" ", MAX_TITLE - 1);
  return `${sentence.slice(0, space > MAX_TITLE / 2 ? space : MAX_TITLE - 1).replace(/\p{Surrogate}$/u, "")}…`;
}

/** A title for a thread that has none: the best sentence of its first post that has text. Posts are Markdown. */
export function titleFromPosts(posts: string[]): string {
  const [question = "", ...answers] = posts.filter(Boolean);
  const blocks = splitBlocks(question.slice(0, CONSIDERED_CHARACTERS));
  const answered = longWords(answers.join("\n").slice(0, CONSIDERED_CHARACTERS));
  const [best] = blocks
    .filter(({ kind }) => kind !== "code")
    .flatMap(({ text }) => splitSentences(withoutLinkTargets(text)))
    .map((sentence) => sentence.replace(/\s+/g, " ").trim().replace(GREETING, "").replace(LEAD_IN, ""))
    .filter((sentence) => /[\p{L}\p{N}]/u.test(sentence))
    .map((text, position) => ({ text, merit: merit(text, position, answered) }))
    .sort((a, b) => b.merit - a.merit);
  const title = (best?.text ?? blocks[0]?.text ?? "")
    .replaceAll("`", "")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/ ?[.:]$/, "")
    .replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
  return shortened(title);
}
