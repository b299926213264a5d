import { type Term, termsOf } from "../text/terms.ts";
import type { StoredThread } from "../index/store/store.ts";
import { namesFault, statementsOf } from "./asking-part.ts";
import { isStopWord } from "../text/stop-words.ts";

/** So many terms in a row are no chance, if this many of them carry a subject. */
const RUN = { terms: 5, subject: 2 };
/** The rest of a pasted line may be the asker's own names and paths. */
const LEAST_SHARE = 0.5;
/** The asker's code is often copied from some page, and that need not be the page with the answer. */
const LOOKS_LIKE_CODE = /[={};]|\w\(| --?\w|^import /;
const CODE_STRENGTH = 0.3;

/** What a thread has word for word of one line of a message. */
export interface PastedLine {
  text: string;
  /** From 0 to 1: how much of the line that is, and how few other threads have it. */
  strength: number;
}

/** The shortest run that counts, from each term on. The parts of one long name are no run. */
function runsOf(terms: Term[]): (string | undefined)[] {
  return terms.slice(RUN.terms - 1).map((_, i) => {
    const run = terms.slice(i, i + RUN.terms);
    const subject = run.filter(({ text, kind }) => kind !== "part" && !isStopWord(text));
    return subject.length >= RUN.subject ? run.map(({ text }) => text).join(" ") : undefined;
  });
}

/** For each thread that has a line of the message, the strongest such line. A message of one line has no background to outweigh. */
export function pastedLines(message: string, threads: StoredThread[]): Map<string, PastedLine> {
  const statements = [...new Set(statementsOf(message))];
  const found = new Map<string, PastedLine>();
  if (statements.length === 0 || statements[0] === message.trim()) return found;
  const lines = statements.map((text) => ({ text, terms: termsOf(text), runs: runsOf(termsOf(text)) }));
  const starts = new Set(lines.flatMap(({ runs }) => runs.map((run) => run?.split(" ", 1)[0])));
  const held = threads.map(({ terms }) => {
    const all = [terms.title, ...terms.posts].join(" ").split(" ");
    return new Set(all.flatMap((term, i) => (starts.has(term) ? all.slice(i, i + RUN.terms).join(" ") : [])));
  });

  for (const { text, terms, runs } of lines) {
    const spans = held.map((own) => {
      const [first, last] = [
        runs.findIndex((run) => run && own.has(run)),
        runs.findLastIndex((run) => run && own.has(run)),
      ];
      return first < 0 ? [] : terms.slice(first, last + RUN.terms);
    });
    const most = Math.max(...spans.map(({ length }) => length));
    if (most === 0 || most < LEAST_SHARE * terms.length) continue;
    const holders = spans.flatMap((span, i) =>
      span.length === most ? { span, id: threads[i]!.thread.id } : [],
    );
    const strength =
      (most / terms.length / Math.sqrt(holders.length)) *
      (LOOKS_LIKE_CODE.test(text) && !namesFault(text) ? CODE_STRENGTH : 1);
    for (const { span, id } of holders) {
      const [{ written: opening }, { written: closing }] = [span[0]!, span.at(-1)!];
      const own = text.slice(Math.max(0, text.indexOf(opening)), text.lastIndexOf(closing) + closing.length);
      if (strength > (found.get(id)?.strength ?? 0)) found.set(id, { text: own || text, strength });
    }
  }
  return found;
}
