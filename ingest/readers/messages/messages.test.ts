import { describe, expect, it } from "vitest";
import { FAQ, written } from "../testing/faq.ts";
import { failureOf, questionsOf, readFile, threadsOf } from "../testing/read-file.ts";
import { conversationThread } from "./conversation.ts";

const [[QUESTION, ANSWER]] = FAQ;
const bodies = ({ answers }) => answers.map(({ body, accepted }) => (accepted ? `✓ ${body}` : body));

describe("after an answer", () => {
  const after = (author, body) =>
    conversationThread({}, { author: "asker", body: QUESTION }, [
      { author: "helper", body: ANSWER },
      { author, body },
    ]);

  it.each([
    "Thanks, that worked!",
    "That did the trick.",
    "Perfect, thank you. I didn't know about spokes.",
    "It works now 🎉",
  ])("the asker's %j marks it", (remark) => {
    expect(bodies(after("asker", remark))).toEqual([`✓ ${ANSWER}`]);
  });

  it.each([
    "Thanks, but that didn't work.",
    "Thanks, I'll try it and see if it works.",
    "It is still bent.",
    "Thanks!",
    "Which spokes?",
  ])("the asker's %j is no mark and no answer", (remark) => {
    expect(bodies(after("asker", remark))).toEqual([ANSWER]);
  });

  it.each([
    ["asker", "Never mind, a spoke was broken. I replaced it."],
    ["other", "Thanks for the report, fixed in 2.1."],
    ["other", "No."],
  ])("%s's %j is another answer", (author, reply) => {
    expect(bodies(after(author, reply))).toEqual([ANSWER, reply]);
  });

  it.each(["+1", "Same here", "Thanks, this worked for me too"])("another's %j is left out", (remark) => {
    expect(bodies(after("other", remark))).toEqual([ANSWER]);
  });
});

describe("mail", () => {
  const mail = (from, subject, headers, body) =>
    `From: ${from}@example.org\nSubject: ${subject}\n${headers}\n\n${body}\n`;
  const mailbox = (...mails) =>
    mails.map((one) => `From x@example.org Mon Feb  3 09:15:00 2025\n${one}`).join("\n");
  const asking = mail(
    "rita",
    `[bikes] ${QUESTION}`,
    "Message-ID: <1@x>",
    "It wobbles.\n\nFrom the side it looks fine.\n-- \nRita",
  );

  it("is threaded by references, then by subject", async () => {
    const threads = await threadsOf(
      "a.mbox",
      mailbox(
        mail("hal", "Spokes (was: wheel)", "Message-ID: <2@x>\nReferences: <1@x>", ANSWER),
        asking,
        mail("bo", FAQ[1][0], "Message-ID: <3@x>", "It is new."),
        mail(
          "max",
          `Re: ${QUESTION}`,
          "In-Reply-To: <1@x>\nAuto-Submitted: auto-replied",
          "I am away until May.",
        ),
        mail(
          "rita",
          `Re: ${QUESTION}`,
          "Message-ID: <5@x>\nReferences: <1@x> <2@x>",
          "Thanks, that worked.\n\n> Tighten",
        ),
        mail("hal", `AW: [bikes] ${FAQ[1][0]}`, "Message-ID: <6@x>", FAQ[1][1]),
      ),
    );
    expect(threads.map((thread) => [thread.title, thread.question.body, ...bodies(thread)])).toEqual([
      [QUESTION, "It wobbles.\n\nFrom the side it looks fine.", `✓ ${ANSWER}`],
      [FAQ[1][0], "It is new.", FAQ[1][1]],
    ]);
  });

  it.each([
    `On Mon, 3 Feb 2025 at 09:15, Rita\n<rita@example.org> wrote:\n> It wobbles.\n\n${ANSWER}`,
    `Rita wrote:\n\n> It wobbles.\n>> Hello\n${ANSWER}\n\nBest regards,\nHal Smith\nWorkshop lead`,
    `${ANSWER}\n\nSent from my phone\n\n-----Original Message-----\nIt wobbles.`,
    `${ANSWER}\n\nFrom: Rita\nSent: Monday\nTo: Hal\n\nIt wobbles.`,
    `${ANSWER}\n\nAm 03.02.2025 um 09:15 schrieb Rita:\nIt wobbles.`,
  ])("loses what it quotes, and its signature: %#", async (body) => {
    expect(await questionsOf("a.eml", mail("hal", `Re: ${QUESTION}`, "Message-ID: <2@x>", body))).toEqual([
      [QUESTION, ANSWER],
    ]);
  });

  it("is decoded as its headers say", async () => {
    const headers =
      "Content-Type: text/html; charset=iso-8859-1\nContent-Transfer-Encoding: quoted-printable";
    const html = '<p>Try the <b>caf=E9</b>.</p><div class=3D"gmail_quote">Where?</div>';
    expect(await questionsOf("a.eml", mail("hal", "=?utf-8?Q?Re:_O=C3=B9?=", headers, html))).toEqual([
      ["Où", "Try the **café**."],
    ]);
  });

  it.each(["\r\n", "\r"])("is split at each separator, wherever a chunk ends, with %j", async (lineEnd) => {
    const mails = Array.from({ length: 40 }, (_, n) =>
      mail("rita", `Part ${n}?`, `Message-ID: <${n}@x>`, "x".repeat(4000 + n)),
    );
    const threads = await threadsOf("inbox", mailbox(...mails).replaceAll("\n", lineEnd));
    expect(threads.map(({ question }) => question.body.length)).toEqual(mails.map((_, n) => 4000 + n));
  });

  it("is named when it is none", async () => {
    expect(await failureOf("a.eml", "Just some words.")).toMatch(/^bad_file: .*mail 1: it has no From/);
  });
});

describe("Slack", () => {
  const said = (second, user, text, more) => ({
    type: "message",
    ts: `${1_700_000_000 + second}.000100`,
    user,
    text,
    ...more,
  });
  const inThread = { thread_ts: said(0).ts };

  it("gives a thread its replies, with names for mentions, and no bots or notices", async () => {
    const threads = await threadsOf("a.json", [
      said(-5, "U2", "<@U2> has joined the channel", { subtype: "channel_join" }),
      said(0, "U1", QUESTION, { ...inThread, user_profile: { display_name: "rita" } }),
      said(1, "U3", "A ticket was opened.", { ...inThread, bot_id: "B1" }),
      said(2, "U2", "<@U1> see <https://example.org|this> if a &lt; b:```true --all```", inThread),
    ]);
    expect(threads.map(bodies)).toEqual([
      ["@rita see [this](https://example.org) if a < b:\n```\ntrue --all\n```"],
    ]);
  });

  it("takes the next message for an answer only where something ties it to the question", async () => {
    const { threads, warnings } = await readFile("a.json", [
      ...[said(0, "U1", FAQ[2][0]), said(9, "U2", "Lunch is here")],
      ...[said(20, "U1", FAQ[1][0]), said(30, "U2", FAQ[1][1])],
    ]);
    expect(threads.map(bodies)).toEqual([[], [FAQ[1][1]]]);
    expect(warnings).toEqual([expect.stringContaining("left out 1 short message")]);
  });
});

it.each(["GuildPublicThread", "GuildTextChat"])("Discord: a %s", async (type) => {
  const messages = [
    { id: "1", type: "Default", content: QUESTION, author: { name: "rita" } },
    { id: "2", type: "Default", content: "Please read the rules.", author: { name: "mod", isBot: true } },
    { id: "3", type: "GuildMemberJoin", content: "Joined the server.", author: { name: "max" } },
    { id: "4", type: "Reply", content: ANSWER, author: { name: "hal" }, reference: { messageId: "1" } },
  ];
  expect(
    await questionsOf("a.json", { guild: { id: "7" }, channel: { id: "8", type, name: QUESTION }, messages }),
  ).toEqual([FAQ[0]]);
});

it("Reddit: the asker's thanks mark the comment that they reply to", async () => {
  const listing = (...children) => ({ kind: "Listing", data: { children } });
  const comment = (id, author, body, more) => ({
    kind: "t1",
    data: { id, author, body, replies: "", ...more },
  });
  const thanks = comment("c", "rita", "That fixed it, thanks!", { parent_id: "t1_a" });
  const { threads, warnings } = await readFile("a.json", [
    listing({ kind: "t3", data: { id: "p", title: QUESTION, selftext: "It wobbles.", author: "rita" } }),
    listing(
      comment("m", "AutoModerator", "Mind the rules."),
      comment("a", "hal", ANSWER, { replies: listing(comment("b", "bo", "Or buy one &amp; ride."), thanks) }),
      comment("d", "[deleted]", "[removed]"),
      { kind: "more", data: { count: 4 } },
    ),
  ]);
  expect(threads.map(bodies)).toEqual([[`✓ ${ANSWER}`, "Or buy one & ride."]]);
  expect(warnings).toEqual([expect.stringContaining("4 folded comments")]);
});

describe("GitHub issues", () => {
  it("are read from gh", async () => {
    const comment = (login, body) => ({ author: { login }, body });
    const issues = written((title, a, number) => ({
      number,
      title,
      body: "",
      comments: [comment("github-actions", "This is stale."), comment("hal", a)],
    }));
    expect(await questionsOf("a.json", issues)).toEqual(FAQ);
  });

  it("are joined to their comments from the REST API, page after page", async () => {
    const address = (number) => `https://api.github.com/repos/o/r/issues/${number}`;
    const issues = written((title, _, number) => ({
      number,
      title,
      body: "",
      url: address(number),
      user: { login: "rita" },
      comments: 1,
    }));
    const comments = written((_, body, number) => ({
      body,
      issue_url: address(number),
      user: { login: "hal" },
    }));
    const pull = { ...issues[0], number: 9, url: address(9), pull_request: {} };
    expect(
      await questionsOf("a.json", [issues, [pull], comments].map((page) => JSON.stringify(page)).join("")),
    ).toEqual(FAQ);
    expect((await readFile("a.json", issues)).warnings).toEqual([
      expect.stringContaining("lacks some comments of 3 threads"),
    ]);
  });
});
