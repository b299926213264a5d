import { splitTitle } from "./layout.ts";
import type { TaggedLine } from "./tagger.ts";

/** How far into the text the first question is looked for. */
const OPENING_LINES = 12;
const ASKING_LINES = 80;

const QUESTION_MARK = /[\p{L}\p{N})"'$] ?[?？]+[!)"]?( |$)/u;
const FIRST_PERSON = /\b(I|[Mm]y|me)\b|(^| )i('m| am| have| want| need)/;
const TROUBLE =
  /\b(how (to|do|can)|wonder(ing)?|trying to|tried|(like|want) to know|help|errors?|exception|unable|fails?|wrong|can(no|')t|(not|n't) work\w*|problem|any ideas?)\b/i;
/** Markdown and reStructuredText headings, rules, badges, and the labels of a FAQ. */
const MARKUP = /^(#{1,4} \S|([=~*-])\2{3,}$|\[?!\[|\.\. \w|Q\d*[:.] )/;

/**
 * Whether text that opens with these lines is a page of threads. Its opening must read as a question to the tagger,
 * which has never seen a licence or a log. So plainer signs decide how sure the tagger has to be.
 */
export function isPage(lines: TaggedLine[]): boolean {
  const related = lines.findIndex((line, index) => line.opens && index > 0);
  const asked = Math.max(
    evidenceOfQuestion(lines),
    related > 0 ? evidenceOfQuestion(lines.slice(related)) : -Infinity,
  );
  const tagged = lines[0]!.blankAfter && splitTitle(lines[0]!.text).tag !== undefined;
  const opening = lines.slice(0, ASKING_LINES);
  const bare = opening.every((line) => !line.blankBefore && !/^\s/.test(line.text));
  const speaks = opening
    .slice(0, 3)
    .some((line) => line.code < 0.2 && (FIRST_PERSON.test(line.text) || QUESTION_MARK.test(line.text)));
  // People seldom start code or a reply with neither a blank line nor an indent.
  const flattened = bare && speaks && opening.some((line) => line.code > 0.8 || line.answerStart > 0.8);
  return asked + (related > 0 ? 3 : 0) + (tagged || flattened ? 2 : 0) - evidenceOfDocument(opening) > 0;
}

/** In log odds, roughly. */
function evidenceOfQuestion(lines: TaggedLine[]): number {
  const opening = lines.slice(0, OPENING_LINES);
  const threadless = opening.reduce((sum, line) => sum + line.threadless, 0) / opening.length;
  const doubt = Math.min(0.97, Math.max(0.03, threadless));
  const prose = lines
    .slice(0, ASKING_LINES)
    .filter((line, index) => line.code < 0.5 && (index < 3 || line.inQuestion + line.questionStart > 0.1));
  const shows = (sign: RegExp): number => Number(prose.some((line) => sign.test(line.text)));
  return (
    Math.log((1 - doubt) / doubt) +
    3.5 * shows(QUESTION_MARK) +
    1.5 * shows(FIRST_PERSON) +
    2 * shows(TROUBLE) -
    5.2
  );
}

/** A flattened page has lost its markup and its indentation, and its paragraphs are seldom wrapped. */
function evidenceOfDocument(lines: TaggedLine[]): number {
  const prose = lines.filter((line) => line.code < 0.5);
  const share = (sign: (line: TaggedLine) => boolean): number =>
    prose.filter(sign).length / (prose.length + 2);
  const marked = lines.some(
    (line, index) => MARKUP.test(line.text) && (index < 3 || (line.code < 0.2 && line.text[0] !== "Q")),
  );
  return (
    (marked ? 4 : 0) +
    (share((line) => /^\s/.test(line.text)) > 0.1 ? 3 : 0) +
    4 * share((line) => line.continues > 0.5 && /^\s*\p{Ll}/u.test(line.text))
  );
}
