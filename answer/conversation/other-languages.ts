import { ENGLISH } from "../../core/language.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import { isForEnglish } from "../../models/model-names.ts";
import type { Query } from "../../search/query.ts";
import type { Leaning } from "./follow-up.ts";
import { likenessToFollowUps } from "./likeness.ts";
import { askedTerms } from "./part.ts";
import { nearestKind, type Request } from "./requests.ts";

/**
 * No word list tells here what brings a subject, so a message must be this alike to an English phrasing, and this short.
 * One that has only stop words needs less, but the lists have nouns too: the Korean for "guitar" is also "et cetera".
 */
const LEAST_LIKENESS = { request: 0.72, generic: 0.76, stopWords: 0.5 };
const MOST_WORDS = 4;

/** Whether the message is not in English, and the model can liken it to the English phrasings. */
export function isReadByLikeness({ model }: Embedder, { language }: Query): boolean {
  return language !== ENGLISH && !isForEnglish(model);
}

/** A name, as in "and in the EU?", is a subject. */
function mayLackSubject(query: Query): boolean {
  const words = askedTerms(query);
  return (
    words.length <= MOST_WORDS &&
    words.every(({ kind, written }) => kind !== "symbol" && !/^[A-Z]{2,}$/.test(written))
  );
}

export async function requestByLikeness(embedder: Embedder, query: Query): Promise<Request | undefined> {
  const request = mayLackSubject(query) ? await nearestKind(embedder, query.text) : undefined;
  // A file's name and a place in a list are read only in English.
  if (!request || request.kind === "file" || request.kind === "choice") return undefined;
  return request.likeness >= LEAST_LIKENESS.request ? request : undefined;
}

/** How a message that is not in English may lean on the chat. */
export async function leaningInLanguage(embedder: Embedder, query: Query): Promise<Leaning | undefined> {
  const { length } = askedTerms(query);
  const least = length === 0 ? LEAST_LIKENESS.stopWords : LEAST_LIKENESS.generic;
  const isGeneric = isReadByLikeness(embedder, query)
    ? mayLackSubject(query) && (await likenessToFollowUps(embedder, query.text)) >= least
    : length === 0;
  return isGeneric ? "generic" : length > 0 && length < MOST_WORDS ? "short" : undefined;
}
