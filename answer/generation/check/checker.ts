import type { Embedder } from "../../../models/embedding/embedder.ts";
import { literalsOf } from "./literals.ts";
import { type Premise, premiseOf, type Statement } from "./premise.ts";
import { findSupport, type Support } from "./support.ts";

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
  question: string;
  sources: { title: string; text: string }[];
}

export function createChecker({ embedder, question, sources }: CheckerOptions): Checker {
  const asked = literalsOf(question);
  const prepared = sources.map(({ title, text }, source) => ({
    source,
    title: literalsOf(title),
    premise: premiseOf(text),
  }));
  type Prepared = (typeof prepared)[number];

  const inOrder = (premise: Premise, statements: Statement[]): string[] =>
    premise.statements.filter((one) => statements.includes(one)).map(({ text }) => text);

  function support(claim: string, among: Prepared[]): Promise<Support | undefined> {
    const context = [asked, ...among.map(({ title }) => title)];
    return findSupport({ claim, premises: among.map(({ premise }) => premise), context, embedder });
  }

  /** Best first. */
  async function supportByEach(claim: string, among: Prepared[]): Promise<Backing[]> {
    const found = [];
    for (const one of among) {
      const { score = 0, statements = [] } = (await support(claim, [one])) ?? {};
      if (score > 0) found.push({ score, source: one.source, quotes: inOrder(one.premise, statements) });
    }
    return found.sort((a, b) => b.score - a.score).map(({ source, quotes }) => ({ source, quotes }));
  }

  async function supportTogether(claim: string, among: Prepared[]): Promise<Backing[]> {
    if (among.length < 2) return [];
    const statements = (await support(claim, among))?.statements ?? [];
    const backings = among.map(({ source, premise }) => ({ source, quotes: inOrder(premise, statements) }));
    // A source that gives no quote must not lend its names to the claim.
    const quoted = among.filter((_, i) => backings[i]?.quotes.length);
    return quoted.length < among.length ? supportTogether(claim, quoted) : backings;
  }

  return {
    async sentence(claim, cited) {
      const named = prepared.filter(({ source }) => cited.includes(source));
      const alone = await supportByEach(claim, named);
      if (alone.length > 0) return alone;
      const together = await supportTogether(claim, named);
      if (together.length > 0) return together;
      const others = prepared.filter((one) => !named.includes(one));
      return (await supportByEach(claim, others)).slice(0, 1);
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
