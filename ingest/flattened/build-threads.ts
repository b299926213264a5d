import type { Cut, Role, Thread, ThreadPost } from "../thread.ts";
import { bestSentence } from "./best-sentence.ts";
import { guessLanguage } from "./code-language.ts";
import { splitTitle } from "./layout.ts";
import { blocksOfPost, markdownOf } from "./post-blocks.ts";
import { restoreInProse } from "./restore-at.ts";
import { startChance, type TaggedLine } from "./tagger.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** A post is doubtful if its start is less likely than this, or a start inside it likelier than that. */
const SURE_START = 0.6;
const POSSIBLE_START = 0.22;

interface Page {
  lines: TaggedLine[];
  cuts: Cut[];
  /** Whether a person made the cuts, which are then not in doubt. */
  corrected: boolean;
  vocabulary: Vocabulary;
}

interface ThreadLines {
  question: TaggedLine[];
  answers: TaggedLine[][];
}

export function buildThreads(page: Page): Thread[] {
  return groupLines(page).map((thread) => buildThread(thread, page));
}

/** Lines above the first cut are a question. */
function groupLines({ lines, cuts }: Page): ThreadLines[] {
  const roles = new Map(cuts.map((cut) => [cut.startLine, cut.role]));
  const threads: ThreadLines[] = [];
  let post: TaggedLine[] = [];
  for (const line of lines) {
    const role = roles.get(line.number);
    if (role === "question" || threads.length === 0) threads.push({ question: (post = []), answers: [] });
    if (role === "answer") threads.at(-1)?.answers.push((post = []));
    post.push(line);
  }
  return threads;
}

function buildThread({ question, answers }: ThreadLines, { corrected, vocabulary, lines }: Page): Thread {
  const [first] = question;
  const titleLine = first?.blankAfter && first.title > 0.5 ? first : undefined;
  const asked = blocksOfPost(question.slice(titleLine ? 1 : 0));
  const answered = answers.map(blocksOfPost);
  const language = guessLanguage(
    [asked, ...answered].flat().flatMap((block) => (block.code ? block.lines : [])),
  );

  const ownTitle = (): string | undefined => {
    const source = asked.length > 0 ? asked : (answered[0] ?? []);
    const prose = source.filter((block) => !block.code);
    const paragraphs = (prose.length > 0 ? prose : source).map((block) => block.lines.join(" "));
    return bestSentence({
      paragraphs,
      answers: answers.flatMap((post) => post.map(textOf)).join("\n"),
      vocabulary,
    });
  };
  const { title, tag } =
    titleLine === lines[0] && titleLine
      ? splitTitle(textOf(titleLine))
      : { title: titleLine ? textOf(titleLine) : ownTitle(), tag: undefined };

  const post = (role: Role, own: TaggedLine[], body: string): ThreadPost => ({
    body,
    ...(own[0] && { startLine: own[0].number, endLine: own.at(-1)?.number }),
    ...(!corrected && isDoubtful(role, own) && { doubtful: true }),
  });
  return {
    ...(title && { title: restoreInProse(title, language) }),
    tags: tag ? [tag] : [],
    format: "markdown",
    question: post("question", question, markdownOf(asked, language)),
    answers: answers.map((own, index) => post("answer", own, markdownOf(answered[index]!, language))),
  };
}

function textOf(line: TaggedLine): string {
  return line.text.trim();
}

function isDoubtful(role: Role, [first, ...rest]: TaggedLine[]): boolean {
  const chance = first?.[role === "question" ? "questionStart" : "answerStart"] ?? 1;
  return chance < SURE_START || rest.some((line) => startChance(line) > POSSIBLE_START);
}
