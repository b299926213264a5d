import type { FlatThread } from "./flat-threads.ts";
import type { FlatLine } from "./flatten-post.ts";

/**
 * Rewrites a thread's code to look like that of C's family: braces for indentation, semicolons, `//` and camel case.
 * The result is no real language. It keeps a tagger that learns mostly from Python from leaning on Python's looks.
 */
export function inBraceStyle(thread: FlatThread): FlatThread {
  return { ...thread, question: restyle(thread.question), answers: thread.answers.map(restyle) };
}

function restyle(post: FlatLine[]): FlatLine[] {
  const lines: FlatLine[] = [];
  const openIndents: number[] = [];
  const closeTo = (indent: number): void => {
    while ((openIndents.at(-1) ?? -1) >= indent) {
      lines.push({ text: "}", indent: openIndents.pop()!, code: true, continues: false, opensBlock: false });
    }
  };
  for (const line of post) {
    closeTo(line.code && !line.opensBlock ? line.indent : 0);
    const text = line.text.replace(/(?<=[a-z])_([a-z])/g, (_, letter: string) => letter.toUpperCase());
    lines.push({ ...line, text: line.code ? statement(text) : text });
    if (line.code && lines.at(-1)!.text.endsWith(" {") && text.endsWith(":")) openIndents.push(line.indent);
  }
  closeTo(0);
  return lines;
}

function statement(text: string): string {
  const braced = text
    .replace(/^>>> /, "")
    .replace(/(^| )#/, "$1//")
    .replaceAll("'", '"')
    .replace(/^(?:import|from) ([\w.]+).*/, "#include <$1.h>")
    .replace(/^def (.*):$/, "void $1 {")
    .replace(/^(if|elif|for|while|with) (.*):$/, "$1 ($2) {")
    .replace(/^((?:class|else|try|except|finally)\b.*):$/, "$1 {");
  const ends =
    /^return\b|^[\w.[\]"]+( ?[-+*]?=|\()/.test(braced) && /[\w)\]"]$/.test(braced) && !braced.includes("//");
  return ends ? `${braced};` : braced;
}
