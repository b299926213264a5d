import { expect, it } from "vitest";
import { standsAlone, titleFromPosts } from "./title.ts";

it.each([
  [
    "Hi all, I bought a kettle last week. How do I remove limescale from a kettle? Thanks!",
    "How do I remove limescale from a kettle?",
  ],
  [
    "I want to convert a tuple to a dictionary like this:\n\n```\nf(t)\n```\n\nIs this possible? Any ideas?",
    "I want to convert a tuple to a dictionary",
  ],
  ["My question is: **why does git ignore empty folders?**", "Why does git ignore empty folders?"],
  ["Any ideas?", "Any ideas?"],
  ["```\nmake: no rule\n```", "make: no rule"],
])("titles %j", (question, title) => {
  expect(titleFromPosts([question])).toBe(title);
});

it("takes the first post that has text, and gives an empty thread no title", () => {
  expect(titleFromPosts(["", "Boil vinegar in the kettle."])).toBe("Boil vinegar in the kettle");
  expect(titleFromPosts([""])).toBe("");
});

it.each([
  ["How do I sort a list of tuples?", true],
  ["Is it possible to cast a block to a pointer?", true],
  ["Can I compile a regex and reuse it?", true],
  ["Any ideas?", false],
  ["Is there a better way?", false],
  ["What am I doing wrong?", false],
  ["Why does this loop print a tuple?", false],
  ["How do I convert it to a JSON string?", false],
])("knows whether %j stands alone", (title, alone) => {
  expect(standsAlone(title)).toBe(alone);
});
