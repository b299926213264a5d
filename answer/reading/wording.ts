import { asLiteral, emphasised } from "../quoting/markers.ts";
import type { Finding } from "./retrieval.ts";

/** Undefined if no word is missing. It speaks of all the threads only if none of them has any of the words. */
function whatIsMissing({ query, missing }: Finding): string | undefined {
  if (missing.length === 0) return undefined;
  const words = new Intl.ListFormat("en", { type: "disjunction" }).format(
    missing.map((word) => emphasised(word)),
  );
  const isNowhere = missing.every(
    (word) => query.terms.find(({ written }) => written === word)?.threads === 0,
  );
  return `${isNowhere ? "These threads do" : "The nearest thread does"} not mention ${words}.`;
}

/** The line that stands above an unsure answer. */
export function unsureLine(finding: Finding): string {
  const title = asLiteral(finding.best?.match.stored.thread.title ?? "");
  return [
    "This may not answer your question.",
    whatIsMissing(finding),
    `The nearest answer is about “${title}”.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function notFoundLine(finding: Finding): string {
  if (finding.isEarly)
    return "I could not find the answer in these documents so far. Some are still being read, so ask again later.";
  if (finding.threads.length === 0) return "There are no documents to answer from.";
  return [
    "I could not find the answer in these documents.",
    whatIsMissing(finding),
    "Try other words, or look at the nearest threads.",
  ]
    .filter(Boolean)
    .join(" ");
}
