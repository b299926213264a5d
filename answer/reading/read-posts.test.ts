import { beforeAll, expect, test, vi } from "vitest";
import { folderWith, openTestQuoth, runQuoth, samplesStore, thread } from "../../testing/workspace.ts";
import { MOST_WINDOWS, readPosts } from "./read-posts.ts";

const QUESTION = "How long does the glaze take to dry?";
const POINT = "The glaze is dry after forty minutes.";
const postOf = (quotable) => ({ hit: { title: "Firing pots" }, quotable, merit: 0 });
let quoth;
beforeAll(async () => {
  quoth = await openTestQuoth();
});

test("the sentence that answers scores highest, and a text without it scores lower", async () => {
  const asked = { question: QUESTION, terms: [], reader: quoth.reader };
  const [before, after] = ["Stir the glaze well before you dip a pot.", "Fire it on the middle shelf."];
  const whole = await readPosts(asked, [postOf(`${before} ${POINT} ${after}`)]);
  expect(whole.posts[0].units.toSorted((a, b) => b.logOdds - a.logOdds)[0].text).toBe(POINT);
  expect((await readPosts(asked, [postOf(`${before} ${after}`)])).logOdds).toBeLessThan(whole.logOdds - 1);
});

test("only a few windows are read of a thread with long posts, and the point is found far down one", async () => {
  const filler = (count) =>
    Array.from({ length: count }, (_, i) => `Shelf ${i} holds bowls and cups.`).join("\n\n");
  const answers = [
    `${filler(600)}\n\n${POINT}\n\n${filler(50)}`,
    ...Array.from({ length: 8 }, (_, i) => filler(40 + i)),
  ];
  await quoth.indexer.sync([
    folderWith({ "pots.jsonl": [thread("pots", "Glazing and firing pots", "", ...answers)] }),
  ]);
  const read = vi.spyOn(quoth.reader, "read");
  expect((await quoth.assistant.ask({ question: QUESTION })).answer).toContain(POINT);
  expect(new Set(read.mock.calls.map(([input]) => JSON.stringify(input))).size).toBeLessThanOrEqual(
    MOST_WINDOWS,
  );
});

test("a post with no words is read, and so is what follows a long block of code", async () => {
  const asked = {
    question: QUESTION,
    terms: [{ written: "GLAZE", text: "glaze", idf: 1 }],
    reader: quoth.reader,
  };
  await expect(readPosts(asked, [postOf("![](kiln.png)")])).resolves.toBeDefined();
  const { posts } = await readPosts(asked, [
    postOf(`\`\`\`\n${"heat(1);\n\n".repeat(2000)}\`\`\`\n\n${POINT}`),
  ]);
  expect(posts[0].units).toMatchObject([{ kind: "prose", text: POINT }]);
});

test("ask --explain shows the plan, the candidates and the verdict, apart from the answer", async () => {
  const data = samplesStore();
  const { stdout, stderr } = await runQuoth([
    "ask",
    "--explain",
    "--json",
    "--data",
    data,
    "How do I sort an NSArray by two keys?",
  ]);
  expect(JSON.parse(stdout).certainty).toBe("sure");
  expect(stderr).toMatch(
    /Taken for: question[^]*\d\.\d\d +-?\d\.\d\d +.*NSArray[^]*reader\n[^]*Verdict: sure/,
  );
  expect((await runQuoth(["ask", "--explain", "--data", data])).stderr).toContain(
    "--explain needs a question",
  );
});
