import { splitBlocks, withoutLinkTargets } from "./blocks.ts";
import { splitSentences } from "./sentences.ts";

const MAX_TITLE = 120;
const CONSIDERED_CHARACTERS = 4000;
const COURTESY =
  /^(hi|hello|hey|greetings|dear|thanks?|sorry|please|edit|update|any (help|ideas?|suggestions?))\b|\b(new to|newbie|beginner|appreciated?)\b/i;

/** A sentence makes a good title if it says something by itself, asks, and comes early. */
function merit(sentence: string, position: number): number {
  const longWords = new Set(sentence.match(/\p{L}{5,}/gu)).size;
  const asks = sentence.endsWith("?") ? 3 : 0;
  const leansOnOthers = /\b(this|that|these|it|above|below|following)\b|:$/i.test(sentence) ? 2 : 0;
  return (
    Math.min(longWords, 6) +
    asks -
    leansOnOthers -
    (COURTESY.test(sentence) ? 6 : 0) -
    (sentence.length > MAX_TITLE ? 1 : 0) -
    Math.min(position, 8) / 2
  );
}

/** A title for a thread that has none: its question's own best sentence. */
export function titleFromQuestion(markdown: string): string {
  const blocks = splitBlocks(markdown.slice(0, CONSIDERED_CHARACTERS));
  const sentences = blocks
    .filter(({ kind }) => kind !== "code")
    .flatMap(({ text }) => splitSentences(withoutLinkTargets(text)));
  const [best] = sentences
    .map((text, i) => ({ text, merit: merit(text, i) }))
    .sort((a, b) => b.merit - a.merit);
  const title = (best?.text ?? blocks[0]?.text ?? "").replaceAll("`", "").replace(/\s+/g, " ").trim();
  if (title.length <= MAX_TITLE) return title;
  const space = title.lastIndexOf(" ", MAX_TITLE - 1);
  return `${title.slice(0, space > MAX_TITLE / 2 ? space : MAX_TITLE - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}
