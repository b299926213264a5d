import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { folderWith, openTestQuoth, thread } from "../testing/workspace.ts";
import { holdsPair } from "../text/prefixes.ts";
import { termString } from "../text/terms.ts";
import { parseQuery } from "./query.ts";

const FAQ = [
  thread("net", "What is the WiFi password?", "", "It is printed under the lamp."),
  thread("form", "Who signs form P45?", "", "The payroll office signs it."),
  thread("mail", "How do I change my e-mail signature?", "", "Open Compose and edit the last box."),
  thread("leave", "How do I request time off in lieu?", "", "Ask your team lead a week ahead."),
  thread("vpn", "Do I need the virtual private network at home?", "", "Yes, for the wiki."),
  thread("colour", "How do I customize the banner color?", "", "Pick a swatch under Looks."),
  thread("save", "How do I make a backup?", "", "Run the export at night."),
  thread("load", "How do I restore my files?", "", "Put the archive back, and start up the server."),
  thread("ship", "Do you deliver to Iceland?", "", "Sorry but we only deliver on the mainland."),
  thread("keys", "Where are the spare keys?", "", "They hang in the cellar."),
];

let quoth;
beforeAll(async () => {
  quoth = await openTestQuoth();
  await quoth.indexer.sync([folderWith({ "office.jsonl": FAQ })]);
});

test.each([
  ["What is the Wi-Fi password?", "net"],
  ["Who signs form P-45?", "form"],
  ["How do I change my email signature?", "mail"],
  ["Do I need the VPN at home?", "vpn"],
  ["How do I customise the banner colour?", "colour"],
  ["How do I back up?", "save"],
  ["Where is the spare key?", "keys"],
  ["Do you deliver to Iceland?", "ship"],
])("%j is answered, and sure", async (question, ref) => {
  const { certainty, citations } = await quoth.assistant.ask({ question });
  expect([certainty, citations[0].ref, citations[0].quotes]).toEqual([
    "sure",
    ref,
    [FAQ.find(({ id }) => id === ref).answers[0].body],
  ]);
});

test("words are not joined or spelled out by chance", async () => {
  const termsOf = async (text) =>
    (await quoth.ranker.rank(text, { count: 1 })).query.terms.map((term) => term.text);
  expect(await termsOf("back up the archive")).toEqual(expect.arrayContaining(["back", "backup"]));
  expect(await termsOf("How do I request TOI?")).toContain("toi");
});

test("any phrase has all of its own pairs", async () => {
  const words = FAQ.flatMap(({ title }) => title.replace("?", "").split(" "));
  let pairs = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...words), { minLength: 2, maxLength: 10 }), async (some) => {
      const query = await parseQuery(quoth.store, quoth.embedder, some.join(" "));
      pairs += query.pairs.length;
      expect(query.pairs.filter((pair) => !holdsPair(termString(query.text), pair))).toEqual([]);
    }),
    { seed: 8, numRuns: 100 },
  );
  expect(pairs).toBeGreaterThan(80);
});

test("the last word is completed only while it is typed", async () => {
  const scoreOf = async (request) => (await quoth.assistant.search(request))[0].score;
  const whole = await scoreOf({ query: "signature" });
  expect(await scoreOf({ query: "signatu", typing: true })).toBe(whole);
  expect(await scoreOf({ query: "signatu" })).not.toBe(whole);
});
