import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith } from "../testing/workspace.ts";
import { loadPrompt } from "./templates.ts";

const VALUES = { sources: "a {question} and {{ b }", question: "why {0}?", history: "" };

async function messagesOf(folder) {
  const { template } = await loadPrompt(folder);
  return (await template.formatMessages(VALUES)).map(({ content }) => content);
}

it("leaves the braces of posts and questions as they are", async () => {
  const [, human] = await messagesOf();
  expect(human).toContain(VALUES.sources);
  expect(human).toContain(VALUES.question);
});

it("replaces only the templates that the folder has, however they were saved", async () => {
  const folder = folderWith({ "system.txt": Buffer.from("\ufeffBe {{brief}}.\r\nBe kind.\r\n", "utf16le") });
  expect(await messagesOf(folder)).toEqual(["Be {brief}.\nBe kind.", (await messagesOf())[1]]);
});

it.each([
  [{ "other.txt": "" }, /no system.txt or question.txt/],
  [{ "system.txt": "Use {context}." }, /system.txt: \{context\} is no variable/],
  [{ "system.txt": "A lone { brace" }, /system.txt: a brace has no partner/],
  [{ "question.txt": "{question}" }, /uses \{sources\}/],
  [{ [join("system.txt", "inside")]: "" }, /system.txt/],
])("refuses %j", async (files, message) => {
  await expect(loadPrompt(folderWith(files))).rejects.toMatchObject({
    name: "QuothError",
    message: expect.stringMatching(message),
  });
});
