import type { Embedder } from "../../../models/embedding/embedder.ts";
import { type Clause, clausesOf, isForeign, type StatedClause, statedClausesOf } from "./clauses.ts";
import type { Term } from "./coverage.ts";
import { echoesOf, holdsStatement } from "./echo.ts";
import { withoutLink } from "./english.ts";
import { type Evidence, findEvidence } from "./evidence.ts";
import { isEnglish } from "./language.ts";
import { type Literals, literalsStand } from "./literals.ts";
import type { Premise, Statement } from "./premise.ts";
import { type Word, wordsOf } from "./words.ts";

/** In characters. */
const LONGEST_CLAIM = 1500;

export interface Sources {
  /** More than one for a claim that draws on several. */
  premises: Premise[];
  /** A claim may take names from the question and the titles, but they support nothing. */
  question: Literals;
  titles: Literals[];
}

/** A claim beside the statements that are nearest to it. */
export interface Comparison extends Sources {
  /** `text` is the sentence less its opening link, such as "However,". `clauses` are those that say something. */
  claim: { sentence: string; text: string; words: Word[]; terms: Term[]; clauses: Clause[] };
  /** Of all the premises, in order. */
  statements: Statement[];
  /** The clauses of the sources' prose. */
  stated: StatedClause[];
  evidence: Evidence;
  /** The question holds a statement, which may be false. */
  isLoaded: boolean;
  echoes: Clause[];
}

/** Undefined if the claim cannot be read, or has a name, a number, a link or a whole clause that the sources lack. */
export async function compare(
  sentence: string,
  sources: Sources,
  embedder: Embedder,
): Promise<Comparison | undefined> {
  if (sentence.length > LONGEST_CLAIM) return undefined;
  const { premises, question, titles } = sources;
  const text = withoutLink(sentence);
  const words = wordsOf(text);
  const all = clausesOf(words);
  const [terms, clauses] = [all.flatMap((one) => one.terms), all.filter((one) => one.terms.length > 1)];
  const texts = [...premises.map(({ literals }) => literals), question, ...titles];
  if (terms.length === 0 || !isEnglish(text, words) || !literalsStand(text, words, texts)) return undefined;
  if (clauses.some((clause) => isForeign(clause, texts))) return undefined;

  const claim = { sentence, text, words, terms, clauses };
  const statements = premises.flatMap((premise) => premise.statements);
  const evidence = await findEvidence(embedder, claim, statements);
  if (!evidence) return undefined;
  const stated = statedClausesOf(statements.filter(({ isCode }) => !isCode));
  const isLoaded = holdsStatement(question, titles);
  const echoes = echoesOf(clauses, question, titles, isLoaded);
  return { ...sources, claim, statements, stated, evidence, isLoaded, echoes };
}
