import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { runQuoth, SAMPLES, thread } from "../../../testing/workspace.ts";
import { formWith, QUESTION, rawStatus, testServer } from "../testing/test-server.ts";

const BEES = [thread("bees", "When do bees swarm?", "Half of my hive left.", "Bees swarm in late spring.")];
const PICTURE = Buffer.from("89504e470d0a1a0a0000000d49484452", "hex");

let server;
beforeAll(async () => (server = await testServer()));

const upload = (...given) => server.call("/api/documents", { body: formWith(...given) });
const remove = (path) => server.call(path, { method: "DELETE" });
const search = async (query) => (await server.call("/api/search", { body: { query } })).body.hits;

test("lists documents a page at a time", async () => {
  const { documents, total } = (await server.call("/api/documents")).body;
  expect(documents.map(({ source, correctable }) => correctable === source.endsWith(".txt"))).toEqual(
    Array(total).fill(true),
  );
  expect((await server.call("/api/documents?offset=1&limit=1")).body).toEqual({
    documents: [documents[1]],
    total,
  });
  expect((await server.call("/api/documents?limit=many")).status).toBe(400);
});

test("suggests questions that it answers, and lists tags", async () => {
  const { questions } = (await server.call("/api/suggestions")).body;
  const answers = await Promise.all(
    questions.map((question) => server.call("/api/ask", { body: { question } })),
  );
  expect(answers.map(({ body }) => body.found)).toEqual(Array(6).fill(true));
  expect(new Set(answers.map(({ body }) => body.citations[0].source)).size).toBeGreaterThan(1);
  expect((await server.call("/api/tags")).body.tags[0].tag).toBe("objective-c");
});

describe("uploads", () => {
  test("a good file answers at once, each bad one is named, and a removed one is gone", async () => {
    const { status, body } = await upload([
      ["../../abeilles é.jsonl", BEES],
      ["photo.png", PICTURE],
      ["broken.jsonl", "{"],
    ]);
    expect(status).toBe(200);
    expect(body).toMatchObject({
      documents: [{ source: "abeilles é.jsonl", threads: 1, answers: 1, uploaded: true }],
      errors: [
        { source: "photo.png", code: "unsupported_file" },
        { source: "broken.jsonl", code: "bad_file", message: expect.stringContaining("line 1") },
      ],
    });
    expect(readdirSync(server.data).filter((name) => name.includes("abeilles"))).toEqual([]);
    expect((await search("honey insects leaving"))[0].ref).toBe("bees");

    const path = `/api/documents/${body.documents[0].id}`;
    expect([(await remove(path)).status, (await remove(path)).status]).toEqual([204, 404]);
    expect((await search("bees swarm")).map(({ ref }) => ref)).not.toContain("bees");
  });

  test("when every file is bad, so is the request", async () => {
    expect(await upload([["photo.png", PICTURE]])).toMatchObject({
      status: 415,
      body: { error: { code: "unsupported_file" }, documents: [], errors: [{ source: "photo.png" }] },
    });
  });

  test("a second file of one name does not replace the first in silence", async () => {
    const { body } = await upload([
      ["a/bees.jsonl", BEES],
      ["b/bees.jsonl", BEES],
    ]);
    expect(body).toMatchObject({
      documents: [{}],
      errors: [{ message: expect.stringContaining("Two files") }],
    });
  });

  test("the encoding field is used", async () => {
    const table = Buffer.from("question,answer\nWhat is a hive called?,\xf3\xeb\xe5\xe9\n", "latin1");
    await upload([["faq.csv", table]], { encoding: "windows-1251" });
    expect((await search("What is a hive called?")).map(({ text }) => text)).toContain("улей");
  });

  test.each([
    ["JSON", { body: { file: "x" } }],
    ["a field that is no file", { body: formWith([], { file: "text" }) }],
    [
      "a form that is cut short",
      { body: "--x\r\nContent-", headers: { "Content-Type": "multipart/form-data; boundary=x" } },
    ],
  ])("%s is a 400", async (_name, request) => {
    expect((await server.call("/api/documents", request)).status).toBe(400);
  });

  test("too much is refused before it is sent, and a client that leaves frees its turn", async () => {
    const send = (bytes, write) =>
      rawStatus(
        `${server.url}/api/documents`,
        {
          method: "POST",
          headers: { "Content-Length": bytes, "Content-Type": "multipart/form-data; boundary=x" },
        },
        write,
      );
    expect(await send(200e6, (open) => open.write("--"))).toBe(413);
    const leave = (open) => open.write("--", () => setTimeout(() => open.destroy(), 50));
    await Promise.allSettled([1, 2, 3].map(() => send(1000, leave)));
    expect((await upload([["bees.jsonl", BEES]])).status).toBe(200);
  });
});

test("a corrected cut shows in the next search, and a reset undoes it", async () => {
  const { documents } = (await server.call("/api/documents")).body;
  const page = documents.find(({ correctable }) => correctable);
  const path = `/api/documents/${page.id}/cuts`;
  const before = (await server.call(path)).body;
  expect(`${before.lines.join("\n")}\n`).toBe(readFileSync(join(SAMPLES, "..", page.source), "utf8"));

  const line = before.posts.find((post) => post.role === "answer" && post.endLine > post.startLine).endLine;
  const after = (await server.call(path, { body: { action: "split", line } })).body;
  expect([after.corrected, after.posts.length]).toEqual([true, before.posts.length + 1]);
  const hits = await search(`${before.lines[0]} ${before.lines[line - 1]}`);
  expect(hits.map(({ startLine }) => startLine)).toContain(line);

  expect((await server.call(path, { body: { action: "join", line: 9999 } })).status).toBe(400);
  expect((await remove(path)).body).toEqual(before);
  expect(
    (await server.call(`/api/documents/${documents.find(({ format }) => format === "threads").id}/cuts`))
      .status,
  ).toBe(400);
});

describe("feedback", () => {
  const give = (body) =>
    server.call("/api/feedback", { body: { question: QUESTION, verdict: "right", found: true, ...body } });
  const exported = async () => (await server.call("/api/feedback/questions")).text;

  test("is exported as eval questions, in which a wrong answer never reads as one to refuse", async () => {
    const hits = [...(await search(QUESTION)), ...(await search("dispatch_once shared instance"))];
    const inPage = hits.find(({ source }) => source.endsWith(".txt"));
    const { id } = (await give({ verdict: "wrong", postIds: [inPage.postId] })).body;
    await give({ id, postIds: [inPage.postId], after: "Earlier?" });
    await give({ id: "wrong", verdict: "wrong", postIds: [inPage.postId, inPage.postId] });
    await give({ id: "refusal", found: false, postIds: [] });
    await give({ id: "wrong refusal", verdict: "wrong", found: false, postIds: [] });
    await give({ id: "withdrawn", postIds: [inPage.postId] });
    expect((await remove("/api/feedback/withdrawn")).status).toBe(204);

    const place = { file: inPage.source, startLine: inPage.startLine, endLine: inPage.endLine };
    const [right, wrong] = ["feedback-right", "feedback-wrong"].map((kind) => ({
      kind,
      question: QUESTION,
      relevant: [],
    }));
    const text = await exported();
    expect(
      text
        .trimEnd()
        .split("\n")
        .map((line) => JSON.parse(line)),
    ).toEqual([
      { ...right, id, after: "Earlier?", relevant: [place] },
      { ...wrong, id: "wrong", wrong: [place] },
      { ...right, id: "refusal" },
      { ...wrong, id: "wrong refusal", wrong: [] },
    ]);
    expect((await runQuoth(["feedback", "--data", server.data])).stdout).toBe(text);
  });

  test("a right answer must name posts that exist", async () => {
    expect([(await give({ postIds: [] })).status, (await give({ postIds: ["gone-1"] })).status]).toEqual([
      400, 404,
    ]);
  });

  test("a full store takes no new verdict, but a changed one", async () => {
    const full = await testServer({ start: false });
    const records = Array.from({ length: 10_000 }, (_, i) => ({ id: String(i) }));
    vi.spyOn(full.service.own.store, "records").mockResolvedValue(records);
    vi.spyOn(full.service.own.background, "putRecord").mockResolvedValue();
    const body = { question: QUESTION, verdict: "right", found: false, postIds: [] };
    expect((await full.call("/api/feedback", { body })).status).toBe(413);
    expect((await full.call("/api/feedback", { body: { ...body, id: "7" } })).status).toBe(200);
  });
});
