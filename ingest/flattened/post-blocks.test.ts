import { describe, expect, it } from "vitest";
import { toHit } from "../../search/hit.ts";
import { toThreadView } from "../../search/thread-view.ts";
import { cleanThread, toThread } from "../clean-thread.ts";
import { blocksOfPost, postOf } from "./post-blocks.ts";

/** A line that opens with `>` is code, one with `+` goes on with a paragraph, and one with `?` may start a post. */
function post(...lines) {
  const tagged = lines.map((line, i) => {
    const [, marks, text] = /^([>+?]*)(.*)/.exec(line);
    return {
      text,
      marks,
      number: i + 1,
      code: Number(marks.includes(">")),
      continues: Number(marks.includes("+")),
    };
  });
  return postOf(blocksOfPost(tagged, (line) => line.marks.includes("?")));
}

describe("a doubtful cut", () => {
  it("breaks a paragraph, and is given as the cleaned text after it", () => {
    const doubted = post("Oil the hinge.", "+?Soap &amp; water will do, if you dry the door afterwards.");
    const [, { text, doubtfulCuts }] = cleanThread({ question: { body: "" }, answers: [doubted] }, "t").posts;
    expect(text).toBe("Oil the hinge.\n\nSoap & water will do, if you dry the door afterwards.");
    expect(doubtfulCuts).toEqual(["Soap & water will do, if you dry the doo"]);
  });

  it("is given at such length that it is not found earlier", () => {
    const opening = "If the hinge still squeaks after all that, ";
    const { body, doubtfulCuts } = post(`${opening}oil it.`, `?${opening}replace it.`);
    expect(body.indexOf(doubtfulCuts[0])).toBe(body.lastIndexOf(opening));
  });

  it("is neither a post's own start nor inside a fence that survived", () => {
    expect(post("?Run:", "```", "oil", "?wipe", "```")).toEqual({
      body: "Run:\n\n```\noil\nwipe\n```",
      blockLines: [
        [0, 1, 1],
        [6, 2, 5],
      ],
    });
  });

  it("is left out of hits, thread views and exports", () => {
    const thread = cleanThread({ question: post("It squeaks.", "?Oil it."), answers: [] }, "t");
    const stored = { thread, document: { id: "d", source: "door.txt" } };
    expect(thread.posts[0].doubtfulCuts).toEqual(["Oil it."]);
    const shown = [toHit(stored, thread.posts[0], 1), toThreadView(stored), toThread(thread)];
    expect(JSON.stringify(shown)).not.toMatch(/doubtfulCuts|blockLines/);
  });
});

describe("a broken sentence", () => {
  it.each([
    [["It takes a word (", ">sizeof(int)) on the stack."], "It takes a word (sizeof(int)) on the stack."],
    [["Call close()", ", and then free it."], "Call close(), and then free it."],
    [["You need an", "NSLock here."], "You need an NSLock here."],
    [["Oil it (or use", "WD-40) first."], "Oil it (or use WD-40) first."],
    [
      ["Read more at", "https://example.org/a", "before you do."],
      "Read more at https://example.org/a before you do.",
    ],
  ])("is joined: %j", (lines, body) => {
    expect(post(...lines).body).toBe(body);
  });

  it.each([
    [["It failed :(", "Try this (again)."]],
    [["Your choices are to", "Oil it."]],
    [["less noise", "less wear"]],
    [["It is in", ".NET only."]],
  ])("is not seen in %j", (lines) => {
    expect(post(...lines).body).toBe(lines.join("\n\n"));
  });
});

it("indents code, and names its language", () => {
  expect(post("Try:", ">int main() {", ">return 0;", ">}").body).toBe(
    "Try:\n\n```c\nint main() {\n    return 0;\n}\n```",
  );
});

it("keeps a block comment's sentences in the code, if the comment closes", () => {
  expect(post(">/*", "Opens the door.", ">*/", ">int open();").body).toBe(
    "```c\n/*\nOpens the door.\n */\nint open();\n```",
  );
  expect(post(">/*", "That opens a comment.").body).toBe("```\n/*\n```\n\nThat opens a comment.");
});
