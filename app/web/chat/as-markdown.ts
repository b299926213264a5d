import type { Answer, Citation } from "../../../answer/answer.ts";
import { titlePath } from "../../../core/thread.ts";
import { place, webAddress } from "../wording.ts";
import type { Chat } from "./chats.ts";

/** Titles, names and questions are plain text, and stay so in whatever shows the file. */
function escaped(text: string): string {
  return text.replace(/[\\`*_[\]<>&#]/g, "\\$&");
}

function sourceItem(citation: Citation): string {
  const { n, source, author, license } = citation;
  const words = [titlePath(citation), source, place(citation), author && `by ${author}`, license]
    .filter(Boolean)
    .join(", ");
  const url = webAddress(citation.url);
  return `- [${n}] ${escaped(words.replace(/\s+/g, " "))}${url ? `, <${url.href}>` : ""}`;
}

export function answerAsMarkdown({ answer, citations, mode }: Answer): string {
  if (citations.length === 0) return answer;
  const heading = mode === "quoted" ? "Quoted from:" : "Written by a model from:";
  return [answer, heading, citations.map(sourceItem).join("\n")].join("\n\n");
}

export function chatAsMarkdown({ turns }: Chat): string {
  const parts = turns.flatMap(({ question, answer }) => {
    const [heading, ...rest] = escaped(question).split("\n");
    return [`## ${heading}`, rest.join("\n"), answer ? answerAsMarkdown(answer) : "(Not answered.)"];
  });
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}
