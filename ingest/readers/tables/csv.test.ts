import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failureOf, outlineOf, readFile, threadsOf } from "../testing/read-file.ts";

describe("a FAQ table", () => {
  it.each([
    "Question,Answer\nWhy?,Because.",
    "ANSWER;QUESTION\nBecause.;Why?\n",
    "sep=|\nq|a\nWhy?|Because.\n",
    "Questions, answers and tips\n\n,\nQuestion,Answer\n\nWhy?,Because.\n,\n",
    'Question, Answer\nWhy?, "Because."\n',
    "No.,Customer question,Answer (EN),Answer date\n1,Why?,Because.,May\n",
    "Frage\tAntwort\nWhy?\tBecause.\nFrage\tAntwort\n",
    "Question,Réponse,,\nWhy?,Because.,,\n",
  ])("finds its columns in %j", async (csv) => {
    expect(await outlineOf("a.csv", csv)).toEqual([["Why?", "Because."]]);
  });

  it("takes a short or bare answer over the prose beside it", async () => {
    expect(await outlineOf("a.csv", "Question,Answer,Notes\nPort?,8080,Ask the network team first")).toEqual([
      ["Port?", "8080"],
    ]);
    expect(await outlineOf("a.csv", "Problem,Solution\nLeak,Tighten")).toEqual([["Leak", "Tighten"]]);
  });

  it("keeps a quoted answer of several lines whole", async () => {
    const csv = 'question,answer\r\nHow?,"Run\r\n  select a, b, c\r\n\r\nfrom ""t"""\r\nSize?,A 5" disk\r\n';
    expect(await outlineOf("a.csv", csv)).toEqual([
      ["How?", 'Run\n  select a, b, c\n\nfrom "t"'],
      ["Size?", 'A 5" disk'],
    ]);
  });

  it("keeps any cell exactly", async () => {
    const cell = fc.string({ unit: fc.constantFrom(...'ab ,;\t"\n<&*é') }).filter((text) => text.trim());
    const property = fc.asyncProperty(cell, fc.constantFrom(",", ";", "\t"), async (text, delimiter) => {
      const csv = `question${delimiter}answer\nWhy?${delimiter}"${text.replaceAll('"', '""')}"\n`;
      expect(await threadsOf("a.csv", csv)).toMatchObject([{ format: "text", answers: [{ body: text }] }]);
    });
    await fc.assert(property, { seed: 3, numRuns: 200 });
  });

  it("keeps the other columns that it knows", async () => {
    const csv =
      'ID,Title,Question,Answer,Tags,Votes,Accepted,Author,URL\n7,Fan,Loud?,Oil,"a, b","1,204",yes,ann,https://a.org';
    expect(await threadsOf("a.csv", csv)).toMatchObject([
      {
        ...{ id: "7", title: "Fan", tags: ["a", "b"], question: { body: "Loud?" } },
        answers: [{ score: 1204, accepted: true, author: "ann", url: "https://a.org" }],
      },
    ]);
  });

  it("gathers a question's answers, and names the rows that it had to interpret", async () => {
    const { threads, warnings } = await readFile(
      "a.csv",
      "Question,Answer 1,Answer 2\nWhy?,A,B\n,C\nHow?\nWhy?,D\n",
    );
    expect(threads.map(({ answers }) => answers.map(({ body }) => body).join(""))).toEqual(["ABCD", ""]);
    expect(warnings).toEqual([
      expect.stringContaining("row 4: no answer"),
      expect.stringContaining("row 3: no question"),
    ]);
  });

  it.each([
    ['q,a\n\nWhy?,"One\nTwo"\nHow?,"Open\nWho?,Me\n', "row 4: a quote is never closed"],
    ['q,a\nHow?,"Open\nWho?,"Me"\n', "row 2: a quote is never closed"],
    ["q,a\nHow?,select a, b, c\n", "row 2: it has 4 cells, but the header has 2"],
    ["q,a\n,Because.\n", "row 2: it has an answer but no question"],
    [
      "Question EN,Question FR,Answer\nWhy?,Quoi?,So\n",
      'row 1: "Question EN" or "Question FR" could be the question',
    ],
    [
      "Question 1,Answer 1,Question 2,Answer 2\nWhy?,So,How?,Thus\n",
      'row 1: "Question 1" or "Question 2" could be',
    ],
  ])("names the row at fault in %j", async (csv, problem) => {
    expect(await failureOf("a.csv", csv)).toContain(`bad_file: Cannot read a.csv, ${problem}`);
  });
});
