import { titlePath } from "../../core/thread.ts";
import type { PromptValues } from "../../prompts/templates.ts";
import type { Hit } from "../../search/hit.ts";
import type { Evidence, Message } from "../answer.ts";
import { solutionOf } from "../quoting/own-solution.ts";
import { replaceMarkers } from "../quoting/marker-text.ts";
import { cutTo, excerpt, tokensIn } from "./token-budget.ts";

const MOST_SOURCES = 8;
const MOST_MESSAGES = 4;
/** Shares of the budget. */
const QUESTION_SHARE = 0.25;
const HISTORY_SHARE = 0.15;
/** In tokens. */
const LEAST_SOURCE = 120;
const MOST_TITLE = 60;

/** A post, and as much of it as the model is shown. */
export interface ShownPost {
  hit: Hit;
  title: string;
  text: string;
}

/** A post must not be able to close its own element, or to open another. */
function asData(text: string): string {
  return text.replace(/<(?=\/?(?:post-source|earlier-chat))/gi, "(");
}

function sourceElement({ title, text }: Omit<ShownPost, "hit">, index: number): string {
  return `<post-source number="${index + 1}">\nThread: ${asData(title)}\n\n${asData(text)}\n</post-source>`;
}

function historyElement(history: Message[], tokens: number): string {
  const recent = history.slice(-MOST_MESSAGES);
  if (recent.length === 0) return "";
  const lines = recent.map(({ role, content }) => {
    const start = cutTo(content, tokens / recent.length);
    // The numbers of an earlier answer mean other sources now.
    return `${role}: ${asData(role === "assistant" ? replaceMarkers(start, () => "") : start)}`;
  });
  return `<earlier-chat>\n${lines.join("\n")}\n</earlier-chat>`;
}

/** Best first. A source may take half of the room that is left, or more if those after it need less. */
function fitSources({ sources: hits, quoted }: Evidence, tokens: number): ShownPost[] {
  const usable = hits
    .map((hit) => ({ hit, text: (hit.role === "question" ? solutionOf(hit.text) : hit.text) ?? "" }))
    .filter(({ text }) => text.trim())
    .slice(0, MOST_SOURCES);
  const sources: ShownPost[] = [];
  let room = tokens;
  for (const [i, { hit, text }] of usable.entries()) {
    if (i > 0 && room < LEAST_SOURCE) break;
    const title = cutTo(titlePath(hit), MOST_TITLE);
    const later = usable
      .slice(i + 1)
      .reduce((sum, one) => sum + Math.max(LEAST_SOURCE, tokensIn(one.text) + MOST_TITLE), 0);
    const share =
      Math.max(room / 2, room - later, LEAST_SOURCE) -
      tokensIn(`${sourceElement({ title, text: "" }, i)}\n\n`);
    const quotes = quoted.citations.flatMap((one) => (one.postId === hit.postId ? one.quotes : []));
    const source = { hit, title, text: excerpt(text, { tokens: share, query: quoted.query, quotes }) };
    room -= tokensIn(`${sourceElement(source, i)}\n\n`);
    sources.push(source);
  }
  return sources;
}

/** What the templates are filled with, within `tokens`. Source `n` of the prompt is `sources[n - 1]`. */
export function promptValues(
  evidence: Evidence,
  tokens: number,
): { values: PromptValues; sources: ShownPost[] } {
  const question = asData(cutTo(evidence.question, tokens * QUESTION_SHARE));
  const history = historyElement(evidence.history, tokens * HISTORY_SHARE);
  const sources = fitSources(evidence, tokens - tokensIn(question) - tokensIn(history));
  return { values: { question, history, sources: sources.map(sourceElement).join("\n\n") }, sources };
}
