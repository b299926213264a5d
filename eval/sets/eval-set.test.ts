import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith } from "../../testing/workspace.ts";
import { readSet } from "./eval-set.ts";

const read = (files) => readSet({ folder: folderWith(files) }, folderWith());
const withQuestions = (content) => read({ "documents/a.txt": "", "questions.jsonl": content });

describe("readSet", () => {
  it("reads questions as people save them", async () => {
    const { questions } = await withQuestions('\ufeff{"question":"Why?","relevant":[{"thread":7}]}\r\n\r\n');
    expect(questions).toEqual([
      { id: "q1", kind: "question", question: "Why?", relevant: [{ thread: "7" }] },
    ]);
  });

  const good = { id: "a", question: "Why?", relevant: [] };
  it.each([
    [`${JSON.stringify(good)}\n{"question":`, /line 2: the JSON is cut short/],
    [[{ question: "Why?" }], /line 1: "relevant"/],
    [[{ ...good, relevant: [{ file: "a.txt", startLine: 5, endLine: 2 }] }], /line 1: "relevant.0"/],
    [[good, good], /two questions have the id a/],
    ["\n", /holds no question/],
  ])("names what is wrong with questions: %#", async (content, message) => {
    await expect(withQuestions(content)).rejects.toThrow(message);
  });

  it("refuses a folder that is no set", async () => {
    await expect(read({ "a.txt": "" })).rejects.toThrow(/is no eval set/);
  });

  it("reads a BEIR folder", async () => {
    const { documents, questions } = await read({
      "corpus.jsonl": [
        { _id: "d1", title: "", text: "Tea is a leaf." },
        { _id: "d2", title: "", text: "" },
      ],
      "queries.jsonl": ["1", "2", "3"].map((_id) => ({ _id, text: `Query ${_id}` })),
      [join("qrels", "test.tsv")]: "query-id\tcorpus-id\tscore\n1\td1\t2\n1\td2\t0\n2\td1\t0\n",
    });
    expect(questions).toMatchObject([
      { id: "1", question: "Query 1", relevant: [{ thread: "d1", grade: 2 }] },
    ]);
    expect(JSON.parse(readFileSync(documents, "utf8"))).toMatchObject({
      id: "d1",
      answers: [{ body: "Tea is a leaf." }],
    });
  });
});
