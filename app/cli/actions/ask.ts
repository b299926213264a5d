import { createInterface } from "node:readline";
import type { Answer, Message } from "../../../answer/answer.ts";
import type { Assistant } from "../../../answer/assistant.ts";
import { planMessage, type Planning } from "../../../answer/conversation/plan.ts";
import { checkQuestion } from "../../../answer/limits.ts";
import { explanationOf } from "../../../answer/reading/explanation.ts";
import { QuothError } from "../../../core/errors.ts";
import { titlePath } from "../../../core/thread.ts";
import { citationLine } from "../../../search/citation-line.ts";
import type { Settings } from "../../quoth.ts";
import { withDocuments } from "../opened.ts";
import { terminalReporter } from "../reporter.ts";
import { oneLine, print, printJson, printPart, toJson } from "../terminal.ts";

const PREVIEW_WIDTH = 200;

export interface AskFlags extends Settings {
  json?: boolean;
  tag?: string[];
  explain?: boolean;
}

export interface SearchFlags extends AskFlags {
  k: number;
}

async function printAnswer(assistant: Assistant, request: Parameters<Assistant["ask"]>[0]): Promise<Answer> {
  const answer = await assistant.ask(request, { onDelta: printPart });
  print("\n");
  for (const citation of answer.citations)
    print(`[${citation.n}] ${oneLine(titlePath(citation))}\n    ${oneLine(citationLine(citation))}`);
  if (!answer.found && answer.related.length > 0) {
    print("Nearest threads:");
    for (const hit of answer.related)
      print(`  - ${oneLine(titlePath(hit))}\n    ${oneLine(citationLine(hit))}`);
  }
  if (request.history?.length && answer.query !== request.question)
    print(`(Searched for: ${oneLine(answer.query)})`);
  return answer;
}

async function chat(assistant: Assistant, { json, tag: tags }: AskFlags): Promise<void> {
  const isPerson = Boolean(process.stdin.isTTY);
  const lines = createInterface({
    input: process.stdin,
    output: isPerson ? process.stderr : undefined,
    prompt: "> ",
  });
  const history: Message[] = [];
  let isOpen = isPerson;
  lines.on("close", () => (isOpen = false));
  if (isPerson) terminalReporter.warn("Ask a question, and follow up on it. Ctrl-D ends the chat.");
  if (isOpen) lines.prompt();
  for await (const line of lines) {
    const question = line.trim();
    if (/^(exit|quit)$/.test(question)) break;
    try {
      if (question) {
        const request = { question, history, tags };
        const answer = await (json ? assistant.ask(request) : printAnswer(assistant, request));
        print(json ? toJson(answer) : "");
        history.push({ role: "user", content: question }, { role: "assistant", content: answer.answer });
      }
    } catch (error) {
      if (!(error instanceof QuothError && error.code === "invalid_request")) throw error;
      terminalReporter.warn(error.message);
    }
    if (isOpen) lines.prompt();
  }
  lines.close();
}

/** On standard error, so that the answer can still be piped. */
async function explain(planning: Planning, question: string, tags?: string[]): Promise<void> {
  if (!question.trim())
    throw new QuothError("invalid_request", "--explain needs a question. Put one after it.");
  const plan = await planMessage(planning, checkQuestion(question), [], tags);
  const lines = [`Taken for: ${plan.kind}`, ...("parts" in plan ? plan.parts.flatMap(explanationOf) : [])];
  for (const line of lines) terminalReporter.warn(line.replace(/\p{Cc}+/gu, " "));
}

export async function ask(words: string[], flags: AskFlags): Promise<void> {
  await withDocuments(flags, async (quoth) => {
    const { assistant } = quoth;
    const request = { question: words.join(" "), tags: flags.tag };
    if (flags.explain) await explain(quoth, request.question, flags.tag);
    if (words.length === 0) await chat(assistant, flags);
    else if (flags.json) printJson(await assistant.ask(request));
    else await printAnswer(assistant, request);
  });
}

export async function search(words: string[], flags: SearchFlags): Promise<void> {
  const hits = await withDocuments(flags, ({ assistant }) =>
    assistant.search({ query: words.join(" "), k: flags.k, tags: flags.tag }),
  );
  if (flags.json) return printJson({ hits });
  if (hits.length === 0) terminalReporter.warn("No post matches.");
  hits.forEach((hit, i) => {
    const title = oneLine(titlePath(hit)) + (hit.role === "question" ? " (the question)" : "");
    print(
      `${String(i + 1).padStart(2)}. ${title}\n    ${oneLine(citationLine(hit))}\n    ${oneLine(hit.text, PREVIEW_WIDTH)}\n`,
    );
  });
}
