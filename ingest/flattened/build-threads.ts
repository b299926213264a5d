import type { Cut, Role, Thread, ThreadPost } from "../../core/thread.ts";
import { titleFromPosts } from "../title.ts";
import { guessLanguage, namedLanguage } from "./code-language.ts";
import { splitTitle } from "./layout.ts";
import { blocksOfPost, postOf } from "./post-blocks.ts";
import { restoreInProse } from "./restore-at.ts";
import { startChance, type TaggedLine } from "./tagger.ts";

/** A post is doubtful if its start is less likely than this, or a start inside it likelier than that. */
const SURE_START = 0.6;
const POSSIBLE_START = 0.22;

interface Page {
  lines: TaggedLine[];
  cuts: Cut[];
  /** Whether a person made the cuts, which are then not in doubt. */
  corrected: boolean;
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

function buildThread({ question, answers }: ThreadLines, { corrected, lines }: Page): Thread {
  const [first] = question;
  const titleLine = first?.blankAfter && first.title > 0.5 ? first : undefined;
  const blocks = [question.slice(titleLine ? 1 : 0), ...answers].map((own) =>
    blocksOfPost(own, (line) => !corrected && mayStart(line)),
  );
  const code = blocks.flat().flatMap((block) => (block.code ? block.lines : []));
  const named = namedLanguage(question.map(textOf).join("\n"));
  const language = guessLanguage(code, named) ?? named;
  const posts = blocks.map((own) => postOf(own, language));
  const { title, tag } =
    titleLine === lines[0] && titleLine
      ? splitTitle(textOf(titleLine))
      : {
          title: titleLine ? textOf(titleLine) : titleFromPosts(posts.map(({ body }) => body)),
          tag: undefined,
        };

  const post = (role: Role, own: TaggedLine[], text: ThreadPost): ThreadPost => ({
    ...text,
    ...(own[0] && { startLine: own[0].number, endLine: own.at(-1)?.number }),
    ...(!corrected && isDoubtful(role, own) && { doubtful: true }),
  });
  return {
    ...(title && { title: restoreInProse(title, language) }),
    tags: tag ? [tag] : [],
    format: "markdown",
    question: post("question", question, posts[0]!),
    answers: answers.map((own, index) => post("answer", own, posts[index + 1]!)),
  };
}

function textOf(line: TaggedLine): string {
  return line.text.trim();
}

function isDoubtful(role: Role, [first, ...rest]: TaggedLine[]): boolean {
  const chance = first?.[role === "question" ? "questionStart" : "answerStart"] ?? 1;
  return chance < SURE_START || rest.some(mayStart);
}

function mayStart(line: TaggedLine): boolean {
  return startChance(line) > POSSIBLE_START;
}
