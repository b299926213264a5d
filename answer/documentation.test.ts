import { beforeAll, describe, expect, it } from "vitest";
import { folderWith, openTestQuoth } from "../testing/workspace.ts";

const ferries = Array.from({ length: 220 }, (_, n) => `| Isle ${n} | ${n % 9}.50 | ${n + 10} |`);
ferries[8] = "| Puffin Isle | 7.10 | 20 |";
ferries[170] = "| Puffin Rock | 31.20 | 95 |";
const release = (n) =>
  `## ${Math.floor(n / 100) + 1}.${n % 100}.0\n\n- Upgrade the ${["queue", "mailer", "parser"][n % 3]} from ${n % 7}.${n % 20} to ${n % 7}.${(n % 20) + 1}\n`;
const steps = Array.from(
  { length: 14 },
  (_, n) =>
    `${n + 1}. Loosen bolt number ${n + 1} on the left side of the drum housing by half a turn, and lay it in the tray beside the others.`,
);

const PAGES = {
  "printing.md": `# Labels come out blank\n\n## Symptom\n\nThe label printer feeds paper, but every label comes out blank.\n\n## Environment\n\nAll desk printers.\n\n## Cause\n\nThe roll is loaded upside down, so the thermal side faces away from the head.\n\n## Resolution\n\nTurn the roll over, and close the lid until it clicks.\n\n## Workaround\n\nSend the job to the office laser printer instead.`,
  "library.md": `# Town library\n\n## Child card\n\n### How many books can I borrow?\n\nFour at a time.\n\n## Adult card\n\n### How many books can I borrow?\n\nTwenty at a time.`,
  "heron.md": `# Heron tent\n\nAll about the Heron tent.\n\n## Weight\n\nIt is 2.4 kg when packed.\n\n## Cleaning\n\nRinse it in cold water.`,
  "osprey.md": `# Osprey tent\n\nAll about the Osprey tent.\n\n## Weight\n\nIt is 3.9 kg when packed.\n\n## Cleaning\n\nBrush it when dry.`,
  "install.md": `# Installing Tallyho\n\nGet Tallyho for your system:\n\n=== "Fedora"\n\n    \`\`\`\n    dnf install tallyho\n    \`\`\`\n\n=== "Windows"\n\n    \`\`\`\n    winget install Tallyho\n    \`\`\``,
  "quotas.md": `# Quotas\n\n## Session length\n\nA session expires after 12 hours.`,
  "archive/v2/quotas.md": `# Quotas\n\n## Session length\n\nA session expires after 30 minutes.`,
  "fees-2021.md": `# Club fees 2021\n\n## What does a locker cost?\n\nA locker is 8 pounds a term.`,
  "fees-2024.md": `# Club fees 2024\n\n## What does a locker cost?\n\nA locker is 11 pounds a term.`,
  "ferries.md": `# Ferry fares\n\n| Island | Fare | Minutes |\n|---|---|---|\n${ferries.join("\n")}`,
  "howto.md": `# Recipes\n\n## Importing contacts\n\nSee [Address books](api/reference.md#address-books).\n\n## Two-step login\n\nTallyho can ask for a second code at login, which protects an account whose password has leaked. It is off by default; see [Security settings](api/reference.md#security-settings).`,
  "api/reference.md": `# Reference\n\n## Address books\n\nPost a vCard file to \`/books\`, and each card becomes a person.\n\n## Security settings\n\nTo enable the second code, set \`TALLY_OTP=on\` and restart.`,
  "changelog.md": `# Changelog\n\n${Array.from({ length: 130 }, (_, n) => release(n)).join("\n")}`,
  "moving.md": `# Migrating to 2.0\n\nYou cannot upgrade directly from an older release. Go to 1.99 first, start it once, and then install 2.0.`,
  "errors.md": `# Troubleshooting\n\n## Ledger is locked\n\nIf you see \`could not acquire ledger lock held by another worker\`, delete the file \`ledger.pid\`.`,
  "nas.md": `# Running on Synology\n\nVersion 4.1.7 and later run on a Synology NAS with Docker. Map the data folder to a shared volume.`,
  "drum.md": `# Replacing the drum\n\n${steps.join("\n")}\n    - Keep the washers too.`,
};

let assistant;
beforeAll(async () => {
  const quoth = await openTestQuoth();
  await quoth.indexer.sync([folderWith(PAGES)], { baseUrl: "https://docs.example.org/" });
  ({ assistant } = quoth);
});

async function chat(...questions) {
  const history = [];
  let reply;
  for (const question of questions) {
    reply = await assistant.ask({ question, history });
    history.push({ role: "user", content: question }, { role: "assistant", content: reply.answer });
  }
  for (const { quotes, text } of reply.citations) for (const quote of quotes) expect(text).toContain(quote);
  return reply;
}

describe("a reply from documentation", () => {
  it.each([
    [
      "My label printer feeds paper but the labels are all blank",
      /upside down[^]*Turn the roll over/,
      /feeds paper/,
    ],
    ["How many books can I borrow with an adult card?", /Twenty/, /Four/],
    ["How many books can I borrow?", /(?=[^]*Child card\W+Four)(?=[^]*Adult card\W+Twenty)/, /Town library/],
    ["What is the weight of the Osprey tent?", /3\.9 kg/, /2\.4|All about/],
    ["How do I install Tallyho on Windows?", /winget/, /dnf/],
    ["How do I install Tallyho?", /Fedora[^]*dnf[^]*Windows[^]*winget/, /===/],
    ["When does a session expire?", /Another version[^]*12 hours/, /30 minutes/],
    ["When does a session expire in v2?", /30 minutes/, /12 hours/],
    ["What does a locker cost?", /differs: 2021[^]*11 pounds/, /8 pounds/],
    ["What did a locker cost in 2021?", /8 pounds/, /11 pounds/],
    ["What is the ferry fare to Puffin Rock?", /\| Island \| Fare[^]*\| Puffin Rock \| 31\.20/, /Isle/],
    ["Importing contacts", /vCard/, /See /],
    ["Can I upgrade from 1.17 straight to 2.0?", /Go to 1\.99 first/, /mailer|queue|parser/],
    ["How do I replace the drum?", /^1\. Loosen[^]*\n14\. Loosen.*\n {4}- Keep the washers/m, /more steps/],
  ])("to %j", async (question, wanted, unwanted) => {
    const { answer } = await chat(question);
    expect(answer).toMatch(wanted);
    expect(answer).not.toMatch(unwanted);
  });

  it.each([
    "could not acquire ledger lock held by another worker\nVersion 4.1.7, Synology",
    "Hi all! We moved our Docker data folder to a shared volume on the NAS last week.\n\nERROR could not acquire ledger lock held by another worker\n\nVersion 4.1.7, Synology. Thanks!",
    "Why do I get could not acquire ledger lock held by another worker? How can I fix the ledger?",
  ])("is the fix of a pasted error, whatever stands round it: %j", async (message) => {
    const { answer, certainty, citations } = await chat(message);
    expect([answer, certainty]).toEqual([expect.stringContaining("ledger.pid"), "sure"]);
    expect(citations).toMatchObject([
      {
        headings: ["Troubleshooting", "Ledger is locked"],
        url: "https://docs.example.org/errors/#ledger-is-locked",
      },
    ]);
  });

  it.each([
    [["My labels come out blank", "that didn't work"], /laser printer/],
    [["Does Tallyho have two-step login?", "how do I turn that on?"], /TALLY_OTP=on/],
    [["What is the weight of the Heron tent?", "more"], /cold water/],
  ])("goes on after %j", async (questions, wanted) => {
    expect((await chat(...questions)).answer).toMatch(wanted);
  });
});
