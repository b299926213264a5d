import { describe, expect, it } from "vitest";
import { tarOf, zipOf } from "./archives/testing/archives.ts";
import { fileInMemory } from "./files/document-file.ts";
import { findDocuments } from "./find-documents.ts";
import { docxOf } from "./readers/testing/office-files.ts";
import { readDocument, threadsOf } from "./readers/testing/read-file.ts";

const PAGE = "## Where is the pump?\n\nIn the shed.";

/** Each document's source, with its answers or its error. */
async function contentsOf(name, bytes) {
  const found = {};
  for await (const { kind, file, error } of findDocuments([
    { path: name, file: fileInMemory(name, bytes), named: true },
  ])) {
    if (kind === "absorbed") continue;
    found[file.source] = await (error ? Promise.reject(error) : readDocument(file)).then(
      ({ threads }) => threads.map(({ answers }) => answers.map(({ body }) => body).join(" | ")),
      ({ code, message }) => `${code}: ${message}`,
    );
  }
  return found;
}

describe.each([
  ["a.zip", zipOf],
  ["a.tar.gz", tarOf],
  ["download", tarOf],
])("the archive %s", (name, archiveOf) => {
  it("is read like a folder, and no name leads out of it", async () => {
    const files = {
      "é/faq.md": PAGE,
      "../../up.md": PAGE,
      "/abs\\win.md": PAGE,
      "word.docx": docxOf([["Dry it."]]),
    };
    const hidden = { ".git/x.md": PAGE, "__MACOSX/x.md": PAGE, "node_modules/x.md": PAGE };
    expect(await contentsOf(name, await archiveOf({ ...files, ...hidden }, { "link.md": "../x" }))).toEqual({
      ...Object.fromEntries(
        ["abs/win.md", "up.md", "é/faq.md"].map((entry) => [`${name}/${entry}`, ["In the shed."]]),
      ),
      [`${name}/word.docx`]: ["Dry it."],
    });
  });

  it("may hold an archive, but that may not", async () => {
    expect(
      await contentsOf(
        name,
        await archiveOf({ "b.zip": zipOf({ "faq.md": PAGE, "c.zip": zipOf({ "x.md": PAGE }) }) }),
      ),
    ).toEqual({
      [`${name}/b.zip/c.zip`]: expect.stringMatching(/^too_large: .*nested more than 2/),
      [`${name}/b.zip/faq.md`]: ["In the shed."],
    });
  });

  it("is named when it is cut short", async () => {
    const bytes = await archiveOf({ "faq.md": PAGE });
    expect(await contentsOf(name, bytes.subarray(0, -12))).toEqual({
      [name]: expect.stringMatching(/^bad_file: .*damaged/),
    });
  });
});

it("a zip entry that is larger than it says, or locked, fails by itself", async () => {
  const edited = (edit) => {
    const zip = zipOf({ "a.md": PAGE, "b.md": PAGE });
    edit(zip, zip.indexOf("PK\x01\x02", "latin1"));
    return contentsOf("a.zip", zip);
  };
  expect(await edited((zip, entry) => zip.writeUInt32LE(5, entry + 24))).toEqual({
    "a.zip/a.md": expect.stringMatching(/^bad_file: .*damaged/),
    "a.zip/b.md": ["In the shed."],
  });
  expect((await edited((zip, entry) => (zip[entry + 8] |= 1)))["a.zip/a.md"]).toMatch(
    /^bad_file: .*password/,
  );
});

describe("files that share threads are one document", () => {
  it("the days of a Slack channel, with the names of its users", async () => {
    const said = (ts, user, text) => [{ type: "message", ts, thread_ts: "100.1", user, text }];
    const files = {
      "users.json": [{ id: "U1", name: "r", profile: { real_name: "Rita" } }],
      "channels.json": [{ id: "C1", name: "node.js" }],
      "node.js/2025-02-03.json": said("100.1", "U1", "Where is the pump?"),
      "node.js/2025-02-04.json": said("90000.1", "U2", "<@U1> in the shed."),
    };
    expect(await contentsOf("slack.zip", zipOf(files))).toEqual({
      "slack.zip/#node.js": ["@Rita in the shed."],
    });
  });

  it("a folder's mails, whose joined bytes read alike", async () => {
    const mail = (from, subject, body) => `From: ${from}@example.org\nSubject: ${subject}\n\n${body}`;
    const zip = zipOf({
      "1.eml": mail("hal", "Re: Pump", "In the shed."),
      "2.eml": mail("rita", "Pump", "Where is it?"),
    });
    expect(await contentsOf("a.zip", zip)).toEqual({ "a.zip/*.eml": ["In the shed."] });
    for await (const { file } of findDocuments([
      { path: "a.zip", file: fileInMemory("a.zip", zip), named: true },
    ])) {
      const chunks = [];
      for await (const chunk of file?.chunks() ?? []) chunks.push(chunk);
      if (file)
        expect(await threadsOf(file.source, Buffer.concat(chunks))).toEqual(
          (await readDocument(file)).threads,
        );
    }
  });

  it("the pages of a Discourse topic, and GitHub's issues with their comments", async () => {
    const page = (post_number, cooked) => ({
      post_stream: { posts: [{ post_number, cooked, topic_id: 8 }] },
      id: 8,
      title: "Pump",
    });
    const url = "https://api.github.com/repos/o/r/issues/1";
    const files = {
      "a-page-2.json": page(21, "In the shed."),
      "b.json": page(1, "Where is it?"),
      "comments.json": [{ issue_url: url, body: "Under the mat." }],
      "issues.json": [{ url, number: 1, title: "Key", body: "Where is it?", comments: 1 }],
    };
    expect(await contentsOf("a.zip", zipOf(files))).toEqual({
      "a.zip/b.json": ["In the shed."],
      "a.zip/issues.json": ["Under the mat."],
    });
  });
});
