import { expect, test } from "vitest";
import { chatTitle } from "./chat-title.ts";
import { readSideRequest } from "./side-request.ts";

const user = (content) => ({ role: "user", content });
const CHAT = [user("Why is my oven cold?"), { role: "assistant", content: 'Set {"mode": "bake"}. [1]' }];
const LINES = `User: ${CHAT[0].content}\nAI: ${CHAT[1].content}`;
const ELEMENT = `<chat_history>\nUSER: ${CHAT[0].content}\nASSISTANT: ${CHAT[1].content}\n\nSources:\n\n- [1] Ovens\n</chat_history>`;
const field = (key, product, isList = false) => ({ key, product, isList });

test.each([
  [`Name this chat.\nReply like {"title": "Is it raining?"}\n${ELEMENT}`, [field("title", "title")]],
  [`Erfinde Schlagwörter.\n{ 'tags': ['a', 'b'] }\n${ELEMENT}`, [field("tags", "tags", true)]],
  [`${ELEMENT}\nWhat comes next: {"follow_ups": ["Why?"]}`, [field("follow_ups", "followUps", true)]],
  [`Use {"chatTitle": "", "mood": ""}.\n\n${LINES}`, [field("chatTitle", "title"), field("mood", undefined)]],
  [`Please write a brief title for the conversation, with no emoji.\n\n${LINES}`, "title"],
  [`Suggest three follow-up questions.\n${ELEMENT}`, "followUps"],
  [`I want you to suggest what follow-ups this chat could have.\n${ELEMENT}`, "followUps"],
  [`${LINES}\n\nGive three keywords for the chat.`, "tags"],
])("reads the quoted chat and what is wanted from: %s", (text, wanted) => {
  expect(readSideRequest("", [user(text)])).toMatchObject({ wanted, chat: [CHAT[0], { role: "assistant" }] });
});

test("finds the instruction in the system prompt, or at the end of the chat", () => {
  const order = "Produce a short title for this conversation in few words.";
  for (const [system, messages] of [
    [order, [user(LINES)]],
    [`${order}\n${LINES}`, []],
    [order, [CHAT[0]]],
    ["Be kind.", [...CHAT, user(order)]],
  ]) {
    const { wanted, chat } = readSideRequest(system, messages);
    expect([wanted, chat[0]]).toEqual(["title", CHAT[0]]);
  }
});

test("leaves the list of sources out of a quoted answer", () => {
  expect(readSideRequest("", [user(`{"title": ""}\n${ELEMENT}`)]).chat).toEqual(CHAT);
});

test.each([
  "How do I generate a title for a chat window?",
  "Generate a title for the chat window in Swing",
  'Write tags to JSON, like {"tags": ["a"]}',
  'Why is {"title": "x"} not valid JSON here?',
  "Create tags for a message queue fails\nUser: root\nMessage: denied",
  `Why does the bot not generate a title for this chat?\n${LINES}`,
  `My bot returns {"title": ""} for the log below\n${LINES}`,
  `${LINES}\n\nHow do I write a title for the chat above`,
  `Use the chat to reply as {"answer": "", "title": ""}.\n${ELEMENT}`,
  `${ELEMENT}\nWrite a query that joins two tables`,
  `Write a regex that parses this chat log\n${LINES}`,
])("is a question: %s", (text) => {
  expect(readSideRequest("", [user(text)])).toBeUndefined();
  expect(readSideRequest("", [...CHAT, user(text)])).toBeUndefined();
});

test.each([
  "Give each answer a title. Keep the conversation friendly.",
  "Provide the title of the source for each message.",
  "Suggest follow-up questions at the end of each message.",
  'You are a help desk. Reply as {"title": "", "text": ""}.',
])("a question stays one under the system prompt: %s", (system) => {
  expect(readSideRequest(system, [CHAT[0]], [{ key: "title", isList: false }])).toBeUndefined();
  expect(readSideRequest(system, [CHAT[0]])).toBeUndefined();
});

test.each([
  ["How do I undo my last git commit?", "", "Undo last git commit"],
  ["Why does printf() not flush?", "Use title case.", "printf() Not Flush"],
  ["How do I get the length of a std::vector in C++?", "Keep to 1-2 words.", /^\S+ \S+$/],
  ["如何重置我的密码？", "", "如何重置我的密码"],
  ["Who are you?", "", "Who are you"],
  ["x".repeat(500), "", /^.{50}$/],
  ["", "", "New chat"],
])("the title of %j", (question, instruction, title) => {
  expect(chatTitle(question, instruction)).toEqual(
    typeof title === "string" ? title : expect.stringMatching(title),
  );
});
