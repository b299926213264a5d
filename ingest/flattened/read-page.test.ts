import { readFileSync } from "node:fs";
import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { describe, expect, it } from "vitest";
import { packagePath } from "../../core/package-path.ts";
import { cutsOf } from "./cuts.ts";
import { readPage } from "./read-page.ts";
import {
  BARE_PAGE,
  BARE_THREAD,
  LONE_QUESTION,
  SPACED_THREAD,
  TITLED_PAGE,
  TITLED_THREAD,
} from "./testing/pages.ts";

const postsOf = (threads) => threads.flatMap(({ question, answers }) => [question, ...answers]);
const rangesOf = (threads) =>
  threads.map((thread) => postsOf([thread]).map((post) => `${post.startLine}-${post.endLine}`));
const wholePage = { cuts: [{ role: "question", startLine: 1 }] };

describe("boundaries", () => {
  it("finds the posts of a bare page", async () => {
    expect(rangesOf(await readPage(BARE_PAGE))).toEqual([
      ["1-8", "9-16", "17-18"],
      ["20-23", "24-26", "27-29"],
      ["30-31", "32-34"],
    ]);
  });

  it("finds the posts of a titled page, each question from its title on", async () => {
    expect(rangesOf(await readPage(TITLED_PAGE))).toEqual([
      ["1-10", "12-19", "21-22"],
      ["26-31", "32-34", "35-37"],
      ["39-42", "43-45"],
    ]);
  });

  it.each([
    ["a bare thread", BARE_THREAD, ["1-8", "9-16", "17-18"]],
    ["a titled thread", TITLED_THREAD, ["1-10", "12-19", "21-22"]],
    ["a thread with blank lines between its paragraphs", SPACED_THREAD, ["1-5", "7-11"]],
    ["a question with no answer", LONE_QUESTION, ["1-4"]],
  ])("reads %s with no Related line", async (_, text, ranges) => {
    expect(rangesOf(await readPage(text))).toEqual([ranges]);
  });

  it("obeys the blank lines of a titled page, even against the sense", async () => {
    const moved = TITLED_PAGE.replace("Hope this helps.\n\n", "Hope this helps.\n").replace(
      "invalidate];\n",
      "$&\n",
    );
    const [first] = await readPage(moved);
    expect(rangesOf([first])).toEqual([["1-10", "12-17", "19-22"]]);
    expect(postsOf([first]).filter((post) => post.doubtful)).toEqual([]);
  });

  it("doubts some posts of a page whose lines are out of order", async () => {
    const lines = BARE_PAGE.split("\n").filter((line) => line !== "Related");
    const jumble = lines.map((_, index) => lines[(index * 7) % lines.length]);
    const threads = await readPage([BARE_THREAD, "Related", ...jumble].join("\n"));
    expect(postsOf(threads).some((post) => post.doubtful)).toBe(true);
  });

  it("reads a page of many windows like its parts", async () => {
    const script = Array.from({ length: 130 }, (_, index) => `git tag v${index}\n`).join("");
    const threads = await readPage((BARE_PAGE + script).repeat(20));
    const sorts = threads.filter((thread) => thread.question.startLine % 164 === 20);
    expect(sorts).toHaveLength(20);
    for (const { question } of sorts) expect(question.body).toContain("I tried this:\n\n```python\npairs = ");
  });

  it("puts each line with text, Related aside, in exactly one post, in order", async () => {
    const odd = fc.constantFrom("", "", " \t", "Related", " Related ", "```", "~~~c", "A title - tag", "😀");
    const line = fc.oneof(fc.constantFrom(...TITLED_PAGE.split("\n")), odd, fc.string({ unit: "grapheme" }));
    const opening = fc.constantFrom(
      BARE_PAGE,
      TITLED_PAGE,
      `Related\n${BARE_PAGE}`,
      `${TITLED_THREAD}\n\nRelated\n\n`,
    );
    const property = fc.asyncProperty(
      opening,
      fc.array(line, { maxLength: 40, size: "max" }),
      async (start, rest) => {
        const lines = (start + rest.join("\n")).split("\n");
        const numbers = lines.flatMap((text, index) =>
          ["", "Related"].includes(text.trim()) ? [] : [index + 1],
        );
        const posts = postsOf(await readPage(lines.join("\n")));
        const covered = posts.flatMap((post) =>
          numbers.filter((at) => at >= post.startLine && at <= post.endLine),
        );
        expect(covered).toEqual(numbers);
        expect(numbers).toEqual(
          expect.arrayContaining(posts.flatMap((post) => [post.startLine, post.endLine])),
        );
        for (const { body } of posts)
          expect(new MarkdownIt().render(`${body}\n\nend`)).toMatch(/<p>end<\/p>\n$/);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 80 });
  });
});

describe("shape", () => {
  it("rebuilds fences, joins a wrapped quotation and restores @", async () => {
    const [{ format, question, answers }] = await readPage(TITLED_PAGE);
    expect(format).toBe("markdown");
    expect(question.body).toMatch(
      /^Hi all,\n\nI have .*\n\n```objectivec\n@interface .*\n@property .*\n@end\n/,
    );
    expect(answers[0].body).toContain(
      "holds on to the object that it calls until the moment when it is told to stop, so that",
    );
    expect(answers[0].body).toContain(
      '```objectivec\n[self.timer invalidate];\nNSLog(@"stopped %@", self.timer);\n```',
    );
    expect(answers[1].body).toContain("as #Marta suggested");
  });

  it("keeps the first title's ending as a tag, and other titles whole", async () => {
    expect((await readPage(TITLED_PAGE)).map(({ title, tags }) => [title, tags])).toEqual([
      ["Why does my timer keep a view controller alive?", ["objective-c"]],
      ["Sort a list of tuples - second item first", []],
      ["Rename a branch that is already pushed", []],
    ]);
  });

  it("gives a bare thread its question's best sentence as a title", async () => {
    const [timer, sort] = await readPage(BARE_PAGE);
    expect(timer.title).toBe("Why does the timer keep my view controller alive?");
    expect(sort.title).toBe("I have a list of tuples and I want to sort it by the second item");
  });

  it("keeps a fence and indentation that survived", async () => {
    const text =
      "Why does this fail?\n```js\nif (a) {\n  Read the manual first.\n\n}\n```\nUse a_b * 2 <here>.";
    const [{ question }] = await readPage(text, wholePage);
    expect(question.body).toBe(text.replace("?\n", "?\n\n").replace("\nUse", "\n\nUse"));
  });
});

describe("given cuts", () => {
  it.each([BARE_PAGE, TITLED_PAGE])("reads a page the same under its own cuts", async (page) => {
    const threads = await readPage(page);
    for (const post of postsOf(threads)) {
      delete post.doubtful;
      delete post.doubtfulCuts;
    }
    expect(await readPage(page, { cuts: cutsOf(threads) })).toEqual(threads);
  });

  it("follows them alone, and gives leading answers an empty question", async () => {
    const cuts = [
      { role: "answer", startLine: 1 },
      { role: "question", startLine: 4 },
      { role: "answer", startLine: 21 },
    ];
    const threads = await readPage(BARE_PAGE, { cuts });
    expect(threads[0].question).toEqual({ body: "" });
    expect(cutsOf(threads)).toEqual(cuts);
    expect(threads[1].question.body).not.toContain("Related");
  });

  it("refuses a cut that is not on a line of text", async () => {
    const reading = readPage(BARE_PAGE, { cuts: [{ role: "answer", startLine: 19 }] });
    await expect(reading).rejects.toMatchObject({ code: "invalid_request" });
  });
});

describe("text that is no thread", () => {
  it.each([
    ["an empty file", ""],
    ["blank lines", "\n \n\nRelated\n"],
    ["a licence", readFileSync(packagePath("LICENSE"), "utf8")],
    ["a list", "Packing\ntent\nstove\ntwo lamps"],
    ["notes", "Garden notes\n\nI sowed the beans in April.\n\nWatering\n\nThe beds need water twice a week."],
    [
      "minutes",
      "Minutes, 9 May\n\nThe launch moves to June. Who tells the printers?\n\nBudget\n\nApproved as drafted.",
    ],
    [
      "a manual",
      "Lamp manual\n\nUnplug the lamp before you change the bulb.\n\nRelated\n\nFan manual\nHeater manual",
    ],
    ["a README", "# Tidy\n\nWhy another formatter? I wanted a fast one.\n\n## Install\n\n    make install"],
    [
      "a log",
      "09:14:02 ERROR cannot open socket\n09:14:03 WARN retrying in 5 s\n09:14:08 INFO listening on 8080",
    ],
  ])("leaves %s alone", async (_, text) => {
    expect(await readPage(text)).toBeUndefined();
  });
});

// Anything quadratic in these inputs would run into the test's time limit.
describe("large input", () => {
  it.each(["a", "word ", "#", '#"\\', "? ", "`", " ", "a.b#"])(
    "reads a line of a megabyte of %j",
    async (unit) => {
      const line = `x${unit.repeat(1e6 / unit.length)}x`;
      expect(await readPage(line)).toBeUndefined();
      const [thread] = await readPage(`${line}\n\`\`\`\n#import <a.h>\n${line}`, wholePage);
      expect(thread.question.body.length).toBeGreaterThan(2e6);
      expect(thread.title.length).toBeLessThanOrEqual(140);
    },
  );

  it("reads a post of 10,000 equal lines", async () => {
    const threads = await readPage(BARE_PAGE + "total += 1;\n".repeat(10_000));
    expect(postsOf(threads).at(-1).endLine).toBe(10_034);
  });
});
