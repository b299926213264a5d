import fc from "fast-check";
import { expect, it } from "vitest";
import { indentCode } from "./indent-code.ts";

const flattened = (code) => code.split("\n").map((line) => line.trim());
/** The samples are written with a dot for each step. */
const spaced = (code) => code.replace(/^·+/gm, (dots) => "    ".repeat(dots.length));

const SAMPLES = [
  ["c", "int f(int a,\n·int b) {\n·if (a) {\n··g();\n·} else {\n··h();\n·}\n}"],
  ["c", "void f()\n{\n·for (;;)\n··if (a)\n···g();\n#ifdef X\n·h();\n#endif\n}"],
  ["c", "switch (a) {\n·case 1:\n··f();\n··break;\n·default:\n··g();\n}"],
  ["c", `if (a) {\n·puts("} \\" {"); // {\n·put('{');\n·/* {\n· * ( */\n}\nf();`],
  ["c", "#define TWICE(x) \\\n·f(x); \\\n·f(x)\nint a;"],
  ["c", "if (a == 1 {\n·f(g(a);\n·h());\n}\nend();"],
  ["c", "f();\n}\nwhile (a) {\n·g();"],
  ["c", "int width =\n·measure(door);\nint sizes[] =\n{\n·1\n};"],
  ["cpp", "class Door {\npublic:\n·void open();\n};"],
  ["objectivec", "[door openWith:^{\n·run(queue, ^{\n··[bell ring];\n·});\n}];"],
  ["javascript", "fetch(url)\n·.then((reply) => {\n··show('}', [\n···1,\n··]);\n·});"],
  ["rust", "fn f<'a>(a: &'a str) {\n·g(a);\n}"],
  ["css", "a {\n·background: url(http://example.org/a.png);\n}"],
  ["html", "<ul>\n·<li>\n··Don't <br>\n··<img src=a />\n·</li>\n·<!-- <p> -->\n</ul>"],
  [undefined, '{\n·"sizes": [\n··1\n·]\n}'],
];

it.each(SAMPLES)("indents %s: %j", (language, code) => {
  expect(indentCode(flattened(spaced(code)), language).join("\n")).toBe(spaced(code));
});

it.each([
  ["python", "def f():\nreturn {\n'a': 1,\n}"],
  [undefined, "when open:\nring(\nbell\n)"],
  [undefined, "warning (code 3\nsee the log) for more"],
  ["c", "if (a) {\n  f();\ng();\n}"],
])("leaves alone what it cannot know, or what has its indentation (%s)", (language, code) => {
  expect(indentCode(code.split("\n"), language).join("\n")).toBe(code);
});

it("changes only the white space at the start of lines", () => {
  const known = fc.constantFrom(...SAMPLES.flatMap(([, code]) => flattened(spaced(code))));
  const noise = fc.string({ unit: fc.constantFrom(..."{}()[]<>/*\"'`\\;:# a") });
  const lines = fc.array(fc.oneof(known, known, noise), { maxLength: 30 });
  const language = fc.constantFrom(...SAMPLES.map(([name]) => name));
  const property = fc.property(lines, language, (code, name) => {
    const trimmed = (some) => some.map((line) => line.trimStart());
    expect(trimmed(indentCode(code, name))).toEqual(trimmed(code));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
