import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { stringify } from "yaml";
import { anyFaq, FAQ, written } from "../testing/faq.ts";
import { xlsxOf } from "../testing/office-files.ts";
import { failureOf, questionsOf, readFile, threadsOf } from "../testing/read-file.ts";

const list = (write) => (pairs) => written(write, pairs);
const lines = (write) => (pairs) =>
  written(write, pairs)
    .map((record) => JSON.stringify(record))
    .join("\n");
const csvOf = (rows, delimiter = ",") =>
  rows.map((cells) => cells.map((cell) => `"${cell}"`).join(delimiter)).join("\n");
const table = (header, write) => (pairs) => csvOf([header.split(","), ...written(write, pairs)]);
const DETAILS = "It is a city bike.";
const adf = (text) => ({
  type: "doc",
  version: 1,
  content: [{ type: "paragraph", content: [{ type: "text", text }] }],
});

const SHAPES = {
  "wrapped.json": (pairs) => ({
    title: "Bike help",
    description: "What riders ask us most.",
    data: { faqs: written((q, a) => ({ q, a }), pairs) },
  }),
  "categories.json": (pairs) => ({
    groups: written(
      (question, answer, n) => ({ name: `Group ${n}`, questions: [{ question, answer }] }),
      pairs,
    ),
  }),
  "keyed.json": (pairs) =>
    Object.fromEntries(written((Question, Answer, n) => [`faq_${n}`, { Question, Answer }], pairs)),
  "map.yaml": (pairs) => stringify(Object.fromEntries(pairs)),
  "pairs.yaml": (pairs) => stringify({ categories: ["bikes"], conversations: pairs }),
  "columns.json": (pairs) => ({ question: written((q) => q, pairs), answer: written((_, a) => a, pairs) }),
  "question-text.json": list((question, text) => ({ section: "Repairs and care of bikes", question, text })),
  "title-content.json": list((title, content) => ({ title, content })),
  "wordings.json": list((q, answer) => ({ questions: [q, "Said another way"], answer })),
  "intents.json": (pairs) => ({
    intents: written((q, a, n) => ({ tag: `t${n}`, patterns: [q], responses: [a] }), pairs),
  }),
  "nested-posts.json": list((q, a) => ({
    question: { text: q },
    answers: [{ text: a, author: { name: "Ann" } }],
  })),
  "numbered-keys.json": (pairs) => ({
    faq: Object.fromEntries(
      written(
        (q, a, n) => [
          [`q${n}`, q],
          [`a${n}`, a],
        ],
        pairs,
      ).flat(),
    ),
  }),
  "entries.json": list((faqTitle, faqBody) => ({ status: "published", fields: { faqTitle, faqBody } })),
  "reading-set.jsonl": lines((question, a) => ({
    title: "Bikes",
    question,
    answers: { text: [a], answer_start: [0] },
  })),
  "comments-apart.json": (pairs) => ({
    tickets: written((subject, _, id) => ({ id, subject, description: DETAILS, status: "solved" }), pairs),
    comments: written((_, body, ticket_id) => ({ ticket_id, body }), pairs).reverse(),
  }),
  "response.jsonl": lines((question, response) => ({ question, response })),
  "instruction.jsonl": lines((instruction, output) => ({ instruction, input: "", output })),
  "one-instruction.jsonl": lines((input, output) => ({
    instruction: "Answer as a mechanic would.",
    input,
    output,
  })),
  "messages.jsonl": lines((q, a) => ({
    messages: [
      { role: "system", content: "Be brief." },
      { role: "user", content: q },
      { role: "assistant", content: [{ type: "text", text: a }] },
    ],
  })),
  "one-chat.json": (pairs) => [
    {
      id: "c",
      conversations: written(
        (q, a) => [
          { from: "human", value: q },
          { from: "gpt", value: a },
        ],
        pairs,
      ).flat(),
    },
  ],
  "jira.json": (pairs) => ({
    issues: written(
      (summary, a, n) => ({
        id: n,
        fields: {
          summary,
          description: adf(DETAILS),
          status: { name: "Closed", description: "The issue is considered finished." },
          resolution: { name: "Done", description: "Work has been completed on this issue." },
          reporter: { accountId: "r", displayName: "Rita" },
          comment: {
            comments: [
              { body: adf("Check her warranty first."), jsdPublic: false },
              { body: adf(a), author: { accountId: "h", displayName: "Hal" } },
            ],
          },
        },
      }),
      pairs,
    ),
  }),
  "zendesk.jsonl": lines((subject, a, id) => ({
    ...{
      id,
      subject,
      raw_subject: subject,
      description: DETAILS,
      status: "solved",
      requester_id: 1,
      via: { channel: "web" },
    },
    comments: [
      [1, DETAILS, true],
      [2, "Check her warranty first.", false],
      [2, a, true],
      [1, "Thanks, that worked!", true],
    ].map(([author_id, body, shown]) => ({
      author_id,
      body,
      html_body: `<div>${body}</div>`,
      plain_body: body,
      public: shown,
    })),
  })),
  "freshdesk.json": list((subject, a, id) => ({
    ...{
      id,
      subject,
      description: `<div>${DETAILS}</div>`,
      description_text: DETAILS,
      status: 5,
      requester_id: 1,
    },
    conversations: [
      ["Check her warranty first.", true],
      [a, false],
    ].map(([text, hidden]) => ({
      body: `<div>${text}</div>`,
      body_text: text,
      private: hidden,
      incoming: false,
      user_id: 2,
    })),
  })),
  "states.csv": table("Id,Subject,Description,Status,Resolution,Comments", (q, a, n) => [
    n,
    q,
    DETAILS,
    "Closed",
    ["Fixed", "Won't do"][n % 2],
    a,
  ]),
  "own-states.csv": table("Question,Answer,Advice", (q, a) => [q, "Workshop", a]),
  "jira.csv": table(
    "Summary,Issue key,Issue Type,Status,Resolution,Description,Comment,Comment",
    (q, a, n) => [q, `B-${n}`, "Bug", "Done", "Done", DETAILS, "", `03/Feb/25 9:15 AM;hal;${a}`],
  ),
  "prefixed.csv": table(
    "Case ID,Case Subject,Case Description,Case Status,Resolution,First Response Time",
    (q, a, n) => [n, q, DETAILS, "Closed", a, "2025-02-03 09:15"],
  ),
  "comment-rows.csv": (pairs) =>
    csvOf([
      ["Subject", "Comment", "Public"],
      ...written(
        (q, a) => [
          [q, "Check her warranty first.", "false"],
          [q, a, "true"],
        ],
        pairs,
      ).flat(),
    ]),
  "instruction.csv": table("flags,instruction,category,intent,response", (q, a) => [
    "B",
    q,
    "BIKE",
    "get_help",
    a,
  ]),
  "unknown-names.csv": (pairs) =>
    csvOf([["Nro", "Kysymys", "Vastaus"], ...written((q, a, n) => [n, q, a], pairs)], ";"),
  "no-header.csv": (pairs) => csvOf(pairs),
  "tickets.xlsx": (pairs) =>
    xlsxOf({
      Tickets: [
        ["Export of May"],
        ["Summary", "Resolution", "Internal notes", "Comment"],
        ...written((q, a) => [q, "Done", "Check her warranty first.", a], pairs),
      ],
    }),
};

it.each(Object.entries(SHAPES))("any FAQ reads back from %s", async (name, write) => {
  const property = fc.asyncProperty(anyFaq, async (pairs) => {
    expect(await questionsOf(name, write(pairs))).toEqual(pairs);
  });
  await fc.assert(property, { seed: 15, numRuns: 12 });
});

it.each(["wrapped.json", "map.yaml", "response.jsonl", "jira.csv"])(
  "%s may stand in a code fence",
  async (name) => {
    const content = SHAPES[name](FAQ);
    const text = typeof content === "string" ? content : JSON.stringify(content);
    expect(await questionsOf(name, `\`\`\`data\n${text}\n\`\`\`\n`)).toEqual(FAQ);
  },
);

describe("a ticket", () => {
  it("has its description as the question, and the reply that worked marked", async () => {
    const { threads, warnings } = await readFile("a.jsonl", SHAPES["zendesk.jsonl"](FAQ));
    expect(threads[0]).toMatchObject({ id: "1", question: { body: DETAILS }, answers: [{ accepted: true }] });
    expect(warnings).toEqual(["a.jsonl: left out 3 comments marked private or internal."]);
  });

  it("is not answered by its state or by its own description", async () => {
    const csv = table("Summary,Description,Resolution", (q) => [
      q,
      "It began last week, after a ride in the rain.",
      "Fixed",
    ])(FAQ);
    expect(await failureOf("a.csv", csv)).toMatch(
      /^unsupported_file: .*"Resolution" holds only states.*--fields/,
    );
  });

  it("keeps the code of a Jira comment", async () => {
    const [{ answers }] = await threadsOf(
      "a.csv",
      "Summary,Comment\nHow do I list them?,Run {code:sh}bike ls{code} as root.",
    );
    expect(answers[0].body).toBe("Run \n```sh\nbike ls\n```\n as root.");
  });
});

describe("two readings that are equally good", () => {
  const csv = table("Question,Shop's view,Club's view", (q, a) => [
    q,
    "Bring the whole bike to our shop.".replace("whole", q.length),
    a,
  ])(FAQ);

  it("are both named, with a flag that can be pasted", async () => {
    expect(await failureOf("a.csv", csv)).toBe(
      `bad_file: Cannot read a.csv, row 1: "Shop's view" or "Club's view" could be the answer. Choose one, as in --fields 'question=Question,answer=Shop'\\''s view'`,
    );
  });

  it("are settled by the fields that are given, in any letter case and at any depth", async () => {
    expect(await questionsOf("a.csv", csv, { fields: "answer=club's VIEW" })).toEqual(FAQ);
    const data = { rows: written((x, a) => ({ x, log: [{ at: "2025-02-03", said: a }] })) };
    expect(await questionsOf("a.json", data, { fields: "question=x,answer=log" })).toEqual(FAQ);
  });

  it.each([
    ["answer=Advice", /^bad_file: .*no field "Advice".*"Club's view"/],
    ["reply=Advice", /^invalid_request: .*question=Summary,answer=Comment/],
  ])("are not settled by %s", async (fields, message) => {
    expect(await failureOf("a.csv", csv, { fields })).toMatch(message);
  });
});

describe("JSON as it is really written", () => {
  const records = written((q, a) => `"q": "${q}", "a": "${a}"`);
  it.each([
    `[${records.map((record) => `{${record}, "score": NaN}`)}]`,
    `// Our FAQ\n[${records.map((record) => `{/* checked */ ${record},},\n`).join("")}]`,
    records.map((record) => `{\n${record}\n}`).join(""),
    records.map((record) => `[{${record}}]`).join(""),
  ])("is read: %#", async (json) => {
    expect(await questionsOf("a.json", json)).toEqual(FAQ);
  });

  it.each([
    { has_more: true },
    { next_page: "https://example.org/2" },
    { pageInfo: { hasNextPage: true } },
    { startAt: 0, maxResults: 3, total: 9 },
  ])("is named when its last page has %j", async (more) => {
    const page = (sign) => JSON.stringify({ results: written((q, a) => ({ q, a })), ...sign });
    expect((await readFile("a.json", page(more))).warnings).toEqual([
      expect.stringContaining("more pages exist"),
    ]);
    expect((await readFile("a.json", page(more) + page({}))).warnings).toEqual([]);
  });
});

describe("YAML", () => {
  it("keeps a number as it is written", async () => {
    expect(await questionsOf("a.yml", "- question: Which version?\n  answer: 3.10")).toEqual([
      ["Which version?", "3.10"],
    ]);
  });

  it.each([
    ["question: Why?\nanswer: So.\nquestion: How?", /^bad_file: .*line 3: .*"question" is given twice/],
    ["- question: Why: this?\n  answer: So.", /^bad_file: .*line 1: the YAML is broken/],
    ["question: &self [*self]", /^bad_file: /],
    ["image: {{ .Values.image }}:\n  - [", /^unsupported_file: /],
  ])("names what is wrong with %j", async (yaml, message) => {
    expect(await failureOf("a.yaml", yaml)).toMatch(message);
  });
});

it.each([
  [
    "lint.json",
    [
      {
        filePath: "a.js",
        messages: [
          { line: 1, message: "This name is never used." },
          { line: 2, message: "A semicolon is missing here." },
        ],
      },
    ],
  ],
  [
    "schema.json",
    {
      properties: {
        a: { title: "First name", description: "What the rider is called at home." },
        b: { title: "Last name", description: "The name of the rider's family." },
      },
    },
  ],
  ["en.json", { fix_the_problem: "Fix this problem for me", show_output: "Show the output of the build" }],
  ["de.json", { "Are you sure?": "Sind Sie sicher?", "Delete this ride?": "Diese Fahrt löschen?" }],
  [
    "build.yaml",
    "jobs:\n  - input: src/a.ts\n    output: dist/a.js\n  - input: src/b.ts\n    output: dist/b.js",
  ],
  [
    "parts.csv",
    "Name,Description,Price\nBrass bell,A loud bell for any handlebar.,9\nRear lamp,A red lamp that runs for a week.,14",
  ],
])("other data makes no threads: %s", async (name, content) => {
  expect(await failureOf(name, content)).toMatch(/^unsupported_file/);
});
