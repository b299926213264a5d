import type { Embedder } from "../../../models/embedding/embedder.ts";
import type { Entails } from "../../../models/entailment/entailment.ts";
import { compare, type Comparison } from "./comparison.ts";
import { literalsOf } from "./literals.ts";
import { type Premise, premiseOf, type Statement } from "./premise.ts";
import { breaksRule, isSuspect } from "./rules.ts";
import { isSupported } from "./support.ts";

export interface Backing {
  /** An index into the sources. */
  source: number;
  quotes: string[];
}

/** `cited` are the indexes of the sources that the writer named. An empty result means that nothing supports it. */
export interface Checker {
  sentence(claim: string, cited: number[]): Promise<Backing[]>;
  code(code: string, cited: number[]): Backing[];
}

export interface CheckerOptions {
  embedder: Embedder;
  entails?: Entails;
  question: string;
  sources: { title: string; text: string }[];
}

const plainly = (text: string): string =>
  text
    .replace(/[`*]/g, "")
    .replace(/\s+/g, " ")
    .replace(/ ?[.:!。] ?$/, "");

export function createChecker({ embedder, entails, question, sources }: CheckerOptions): Checker {
  const asked = literalsOf(question);
  const prepared = sources.map(({ title, text }, source) => ({
    source,
    title: literalsOf(title),
    premise: premiseOf(text),
  }));
  type Prepared = (typeof prepared)[number];
  type Candidate = { one: Prepared; comparison: Comparison };

  const inOrder = (premise: Premise, statements: Statement[]): string[] =>
    premise.statements.filter((one) => statements.includes(one)).map(({ text }) => text);

  const backingsOf = (among: Prepared[], statements: Statement[]): Backing[] =>
    among.map(({ source, premise }) => ({ source, quotes: inOrder(premise, statements) }));

  function compareWith(claim: string, among: Prepared[]): Promise<Comparison | undefined> {
    const [premises, titles] = [among.map(({ premise }) => premise), among.map(({ title }) => title)];
    return compare(claim, { premises, titles, question: asked }, embedder);
  }

  function copiesOf(claim: string): Backing[] {
    const plain = plainly(claim);
    return prepared.flatMap((one) => {
      const copied = one.premise.statements.find(({ text }) => plainly(text) === plain);
      return copied ? backingsOf([one], [copied]) : [];
    });
  }

  /**
   * Nearest first. Among many sources, some vague one seems to support almost anything, so a source does not count
   * if the claim breaks a rule against a nearer one, or is suspect there.
   */
  async function candidatesFor(claim: string): Promise<{ candidates: Candidate[]; isDisputed: boolean }> {
    const found: Candidate[] = [];
    for (const one of prepared) {
      const comparison = await compareWith(claim, [one]);
      if (comparison) found.push({ one, comparison });
    }
    found.sort((a, b) => b.comparison.evidence.score - a.comparison.evidence.score);
    const last = found.findIndex(({ comparison }) => breaksRule(comparison) || isSuspect(comparison));
    const reached = last < 0 ? found : found.slice(0, last + 1);
    return { candidates: reached.filter(({ comparison }) => !breaksRule(comparison)), isDisputed: last >= 0 };
  }

  async function supportByEach(candidates: Candidate[]): Promise<Backing[]> {
    const backings = [];
    for (const { one, comparison } of candidates)
      if (await isSupported(comparison, entails))
        backings.push(...backingsOf([one], comparison.evidence.statements));
    return backings;
  }

  async function supportTogether(claim: string, among: Prepared[]): Promise<Backing[]> {
    const comparison = among.length > 1 && (await compareWith(claim, among));
    if (!comparison || breaksRule(comparison)) return [];
    const backings = backingsOf(among, comparison.evidence.statements);
    // A source that gives no quote must not lend its names to the claim.
    const quoted = among.filter((_, i) => backings[i]?.quotes.length);
    if (quoted.length < among.length) return supportTogether(claim, quoted);
    return (await isSupported(comparison, entails)) ? backings : [];
  }

  return {
    async sentence(claim, cited) {
      const copies = copiesOf(claim);
      const citedCopies = copies.filter(({ source }) => cited.includes(source));
      if (copies.length > 0) return citedCopies.length > 0 ? citedCopies : copies.slice(0, 1);

      const named = prepared.filter(({ source }) => cited.includes(source));
      const { candidates, isDisputed } = await candidatesFor(claim);
      const alone = await supportByEach(candidates.filter(({ one }) => named.includes(one)));
      if (alone.length > 0) return alone;
      const together = isDisputed ? [] : await supportTogether(claim, named);
      if (together.length > 0) return together;
      const others = candidates.filter(({ one }) => !named.includes(one));
      return supportByEach(others.slice(0, 1));
    },

    code(code, cited) {
      const lines = code.split("\n").filter((line) => line.trim());
      // A lone bracket stands in any code, and says nothing of where this came from.
      const telling = lines.filter((line) => /[\p{L}\p{N}]/u.test(line));
      const namedFirst = prepared.toSorted(
        (a, b) => Number(cited.includes(b.source)) - Number(cited.includes(a.source)),
      );
      for (const { source, premise } of namedFirst) {
        if (!lines.every((line) => premise.literals.hasLine(line) || asked.hasLine(line))) continue;
        const holding = premise.statements.filter(({ text }) => telling.some(literalsOf(text).hasLine));
        const blocks = holding.filter(({ isCode }) => isCode);
        if (holding.length > 0)
          return [{ source, quotes: inOrder(premise, blocks.length > 0 ? blocks : holding) }];
      }
      return [];
    },
  };
}
