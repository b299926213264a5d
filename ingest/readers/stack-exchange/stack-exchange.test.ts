import { describe, expect, it } from "vitest";
import { fileInMemory } from "../../files/document-file.ts";
import { toMarkdown } from "../../markup/to-markdown.ts";
import { detectFormat } from "../formats.ts";
import { failureOf, outlineOf, readDocument, readFile, threadsOf } from "../testing/read-file.ts";

const dump = (...rows) => `<posts>\n${rows.map((row) => `<row ${row} />\n`).join("")}</posts>`;

describe("a dump", () => {
  const posts = dump(
    'Id="4" PostTypeId="2" ParentId="1" Body="Early" OwnerDisplayName="gone" CreationDate="2012-01-01T00:00:00"',
    'Id="1" PostTypeId="1" Title="Fans" Tags="&lt;c++&gt;&lt;io&gt;" AcceptedAnswerId="9" Body="Q" Score="-1"',
    'Id="2" PostTypeId="5" Body="A tag wiki"',
    'Id="1000000001" PostTypeId="1" Title="Made up" Body="Q"',
    'Id="1000000010" PostTypeId="2" ParentId="1000000001" Body="Made up"',
    'Id="3" PostTypeId="1" Title="Belts" Tags="|a|b|" Body="Q"',
    'Id="9" PostTypeId="2" ParentId="1" Body="Late" Score="5" OwnerUserId="7" ContentLicense="CC BY-SA 4.0"',
  );

  it("joins answers wherever they stand, with names from Users.xml and links from the site", async () => {
    const users = fileInMemory("Users.xml", Buffer.from('<users><row Id="7" DisplayName="Zoë"/></users>'));
    const file = { ...fileInMemory("Posts.xml", Buffer.from(posts)), sibling: async () => users };
    expect((await detectFormat(file, {})).companions).toEqual(["Users.xml"]);
    expect((await readDocument(file, { site: "unix.stackexchange.com" })).threads).toMatchObject([
      {
        ...{
          id: "1",
          tags: ["c++", "io"],
          url: "https://unix.stackexchange.com/q/1",
          question: { score: -1 },
        },
        answers: [
          { body: "Early", author: "gone", license: "CC BY-SA 3.0" },
          {
            body: "Late",
            author: "Zoë",
            score: 5,
            accepted: true,
            url: "https://unix.stackexchange.com/a/9",
          },
        ],
      },
      { id: "3", tags: ["a", "b"], answers: [] },
    ]);
  });

  it("takes the site from its folder, and refuses a --site that is none", async () => {
    expect((await threadsOf("askubuntu.com/Posts.xml", posts))[0].url).toBe("https://askubuntu.com/q/1");
    expect((await threadsOf("Posts.xml", posts))[0].url).toBeUndefined();
    expect(await failureOf("Posts.xml", posts, { site: "no site" })).toMatch(/^invalid_request: --site/);
  });

  it("keeps an answer whose question is missing, and one with a control character", async () => {
    const { threads, warnings } = await readFile(
      "Posts.xml",
      dump('Id="2" PostTypeId="2" ParentId="1" Body="a&#x1B;b"'),
    );
    expect(toMarkdown(threads[0].answers[0].body, "html")).toBe("a\x1bb");
    expect(warnings).toEqual([expect.stringContaining("lacks the question of 1")]);
  });

  it("names the line where it breaks off", async () => {
    expect(await failureOf("Posts.xml", posts.slice(0, posts.indexOf("Belts")))).toMatch(
      /^bad_file: .*line 7: the XML/,
    );
  });

  it("expands no entity that the file declares", async () => {
    const xml = `<!DOCTYPE posts [<!ENTITY other SYSTEM "other.txt">]>\n${dump('Id="1" Body="&other;"')}`;
    expect(await failureOf("Posts.xml", xml)).toMatch(/^bad_file: .*line 3: .*undefined entity/);
  });
});

describe("a Data Explorer table", () => {
  it("groups the rows of a join", async () => {
    const csv =
      "QuestionId,Title,QuestionBody,AnswerId,AnswerScore,AnswerBody\n1,Fans,<p>Q,2,7,<p>A\n1.0,Fans,<p>Q,3,0,<p>B\n,,,,4";
    const { threads, warnings } = await readFile("a.csv", csv, { site: "https://superuser.com/" });
    expect(threads).toMatchObject([
      {
        question: { body: "<p>Q" },
        answers: [{ score: 7, url: "https://superuser.com/a/2" }, { body: "<p>B" }],
      },
    ]);
    expect(warnings).toEqual([expect.stringContaining("row 4")]);
  });

  it("joins rows of the Posts table", async () => {
    const csv = "Id,PostTypeId,ParentId,Title,Body\n2,2,1,,<p>A\n1,1,,Fans,<p>Q\n";
    expect(await outlineOf("a.csv", csv)).toEqual([["Fans", "<p>A"]]);
  });
});

describe("a saved page", () => {
  const signature = (name) =>
    `<div class="post-signature"><div class="user-details"><a>${name}</a> 1,204</div></div>`;

  it.each([
    ["js-post-body", '<div class="js-vote-count" data-value="1200">1.2k</div>'],
    ["post-text", '<span class="vote-count-post">1,200</span>'],
  ])("keeps the posts and nothing around them: %s", async (body, votes) => {
    const page = `<link rel="canonical" href="https://serverfault.com/questions/1/fans">
      <div id="question-header"><h1><a>Fans &amp; belts</a></h1></div>
      <div id="question" data-questionid="1"><div class="${body}"><aside class="js-post-notice">Closed</aside>Loud.</div>
        <div class="post-taglist"><a class="post-tag">fan</a></div></div>
      <div class="answer accepted-answer" data-answerid="2">${votes}<div class="${body}"><pre>oil &lt;it&gt;</pre></div>
        ${signature("editor")}${signature("ann")}<div class="comments">Thanks</div></div>
      <div id="sidebar"><a class="post-tag">advert</a></div>`;
    const [thread] = await threadsOf("a.html", page);
    expect(thread).toMatchObject({
      ...{ id: "1", title: "Fans & belts", tags: ["fan"] },
      answers: [{ score: 1200, accepted: true, author: "ann", url: "https://serverfault.com/a/2" }],
    });
    const texts = [thread.question, ...thread.answers].map((post) => toMarkdown(post.body, "html"));
    expect(texts).toEqual(["Loud.", "```\noil <it>\n```"]);
  });
});
