import { describe, expect, it } from "vitest";
import { toMarkdown } from "../../markup/to-markdown.ts";
import { failureOf, readFile, threadsOf } from "../testing/read-file.ts";

describe("the Stack Exchange API", () => {
  const question = {
    ...{ question_id: 5, title: "Why &quot;x&quot; &lt; y?", tags: ["c"], score: 4, answer_count: 1 },
    ...{ link: "https://superuser.com/questions/5/why", body: "<p>Why?</p>" },
  };
  const answer = {
    ...{ answer_id: 6, question_id: 5, is_accepted: true, score: 9, body: "<p>Signs.</p>" },
    ...{ owner: { display_name: "Ren&#233;" }, content_license: "CC BY-SA 4.0" },
  };

  it.each([
    ["nested", { items: [{ ...question, answers: [answer] }], has_more: false }],
    ["on two pages", [{ items: [answer] }, { items: [question] }]],
    ["on the next line", [[question], [], [answer]].map((items) => JSON.stringify({ items })).join("\n")],
  ])("joins answers that are %s", async (_, reply) => {
    expect(await threadsOf("a.json", reply)).toMatchObject([
      {
        ...{ id: "5", title: 'Why "x" < y?', tags: ["c"], url: question.link },
        answers: [
          {
            score: 9,
            accepted: true,
            author: "René",
            url: "https://superuser.com/a/6",
            license: "CC BY-SA 4.0",
          },
        ],
      },
    ]);
  });

  it("names an error among its pages", async () => {
    const error = { error_id: 502, error_name: "throttle_violation", error_message: "too many requests" };
    const { threads, warnings } = await readFile("a.json", [{ items: [question, answer] }, error]);
    expect([threads.length, warnings]).toEqual([
      1,
      [expect.stringContaining("throttle_violation: too many")],
    ]);
    expect(await failureOf("a.json", error)).toMatch(
      /^bad_file: .*throttle_violation.*Fetch that page again/,
    );
  });

  it("unescapes Markdown bodies", async () => {
    const items = [{ ...question, body: undefined, body_markdown: "`a &lt; b`" }];
    const { threads, warnings } = await readFile("a.json", { items });
    expect(threads).toMatchObject([{ format: "markdown", question: { body: "`a < b`" } }]);
    expect(warnings).toEqual([expect.stringContaining("without their answers")]);
  });

  it("says how to get the text that the default filter leaves out", async () => {
    expect(await failureOf("a.json", { items: [{ ...question, body: undefined }] })).toMatch(
      /^bad_file.*withbody/,
    );
  });
});

describe("a Discourse topic", () => {
  const posts = [
    {
      post_number: 1,
      cooked: "<p>It hums.</p>",
      avatar_template: "/user_avatar/forum.example.org/bo/{size}/1.png",
    },
    { post_number: 2, post_type: 3, cooked: "closed" },
    { post_number: 3, hidden: true, cooked: "spam" },
    {
      ...{ post_number: 4, username: "ann", score: 88.2, actions_summary: [{ id: 2, count: 3 }] },
      cooked:
        '<p><img class="avatar" src="/a.png">See <a href="/t/9">this</a> <img class="emoji" alt=":tea:" src="/e.png"></p>',
    },
  ];
  const topic = {
    id: 8,
    title: "Hum",
    slug: "hum",
    tags: ["fan", { name: "noise" }],
    accepted_answer: { post_number: 4 },
  };

  it("keeps the replies, with their likes and addresses", async () => {
    const [thread] = await threadsOf("a.json", { ...topic, post_stream: { posts } });
    expect(thread).toMatchObject({
      tags: ["fan", "noise"],
      answers: [{ author: "ann", score: 3, accepted: true, url: "https://forum.example.org/t/hum/8/4" }],
    });
    expect(toMarkdown(thread.answers[0].body, "html")).toBe(
      "See [this](https://forum.example.org/t/9) :tea:",
    );
  });

  it("joins its second page", async () => {
    const pages = [
      { id: 8, post_stream: { posts: posts.slice(2) } },
      { ...topic, post_stream: { posts: posts.slice(0, 2) } },
    ];
    expect(await threadsOf("a.jsonl", pages.map((page) => JSON.stringify(page)).join("\n"))).toMatchObject([
      { title: "Hum", question: { body: "<p>It hums.</p>" }, answers: [{ author: "ann" }] },
    ]);
  });

  it("warns when only the first posts were saved", async () => {
    const { warnings } = await readFile("a.json", {
      ...topic,
      post_stream: { posts, stream: [1, 2, 3, 4, 5] },
    });
    expect(warnings).toEqual([expect.stringContaining("4 of the 5 posts")]);
  });
});

describe("GitHub Discussions", () => {
  const reply = { id: "r", body: "Pin it.", author: null, url: "https://github.com/o/r/discussions/3#c2" };
  const comment = {
    id: "c",
    body: "Which one?",
    author: { login: "ann" },
    upvoteCount: 2,
    replies: { nodes: [reply] },
  };
  const discussion = {
    number: 3,
    title: "Pins",
    body: "How?",
    labels: { nodes: [{ name: "help" }] },
    answer: { id: "r" },
  };

  it.each([
    ["nodes", (nodes) => ({ nodes })],
    ["edges", (nodes) => ({ edges: nodes.map((node) => ({ node })) })],
  ])("reads lists of %s", async (_, list) => {
    const comments = list([comment, { body: "spam", isMinimized: true }, null]);
    const [thread] = await threadsOf("a.json", {
      data: { repository: { discussions: list([{ ...discussion, comments }]) } },
    });
    expect(thread).toMatchObject({ id: "3", tags: ["help"], format: "markdown", question: { body: "How?" } });
    expect(thread.answers).toEqual([
      { body: "Which one?", author: "ann", score: 2 },
      { body: "Pin it.", accepted: true, url: reply.url },
    ]);
  });

  it("keeps a chosen answer that the saved comments lack, and warns of the rest", async () => {
    const comments = { totalCount: 40, nodes: [] };
    const { threads, warnings } = await readFile("a.json", [{ ...discussion, answer: reply, comments }]);
    expect(threads[0].answers).toMatchObject([{ body: "Pin it.", accepted: true }]);
    expect(warnings).toEqual([expect.stringContaining("lacks some comments")]);
  });
});
