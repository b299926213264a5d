import fc from "fast-check";
import { expect, test } from "vitest";
import { createMatchFinder } from "./matches.ts";
import { subjectTerms } from "./stop-words.ts";
import { stem, termString } from "./terms.ts";

const terms = (text) => termString(text).split(" ");

test("keeps C, C++ and C# apart", () => {
  expect(["C", "C++", "C#"].map(termString)).toEqual(["c", "c++", "c#"]);
});

test.each([
  ["parseHTTPHeader", "parsehttpheader parse http header"],
  ["max_retry_count", "max_retry_count retries"],
  ["see ./pkg/util/retry.go:41", "retry.go pkg/util/retry.go"],
  ["user?.name ?? fallback", "?. ??"],
  ["run with --dry-run", "--dry-run"],
  ["#autoreleasepool", "@autoreleasepool"],
  ["Café", "cafe"],
  ["İPTAL ılık", "iptal ILIK"],
  ["Straße", "STRASSE"],
  ["ΚΩΔΙΚΌΣ", "κωδικος"],
  ["ＨＴＴＰ４０４ ｻｰﾊﾞｰ", "HTTP404 サーバー"],
  ["وَالحِساب ١٢٣", "حساب 123"],
  ["เปลี่ยนรหัสผ่านใหม่", "รหัส"],
  ["打开config.json文件，用C++和--dry-run选项", "config.json C++ --dry-run"],
  ["parseHeader를 호출", "parseHeader"],
])("finds %s by %s", (text, query) => {
  expect(terms(text)).toEqual(expect.arrayContaining(terms(query)));
});

test("takes the marks that end a sentence for no operator", () => {
  expect(termString("why?? really... ok?!")).toBe(termString("why really ok"));
  expect(terms("what is <=>?")).toContain("<=>");
});

test("makes only terms that a store can hold", () => {
  fc.assert(
    fc.property(fc.oneof(fc.string({ maxLength: 200 }), fc.string({ unit: "binary" })), (text) => {
      expect(termString(text)).toMatch(/^([^\s"']{1,64}( [^\s"']{1,64})*)?$/u);
    }),
    { seed: 3, numRuns: 500 },
  );
});

const SEEDED = { seed: 5, numRuns: 200 };

test.each([
  "key keys keyed",
  "day days",
  "pay pays paying",
  "buy buys buying",
  "try tries tried trying",
  "use uses used using",
  "add adds added adding",
  "tie ties tied tying",
  "age ages aged",
  "eye eyes",
  "api apis",
  "ID IDs id",
  "copy copies copied copying",
  "colour colours coloured color colors",
  "favourite favorites",
  "customise customised customisation customizing",
  "decentralised decentralized",
  "analyse analyzed",
  "centre centres center",
  "licence licenses",
  "catalogue catalogs",
])("has one term for %s", (forms) => {
  expect(new Set(forms.split(" ").map(stem)).size).toBe(1);
});

test.each(["use us", "one on", "four for", "tour tor", "rise rize", "iOS io"])("keeps %s apart", (words) => {
  expect(new Set(words.split(" ").map(stem)).size).toBe(2);
});

test("a word is found by its hyphenated spelling, and the other way round", () => {
  const piece = fc.stringMatching(/^[a-z]{1,8}$/);
  fc.assert(
    fc.property(piece, fc.oneof(piece, fc.stringMatching(/^[0-9]{1,4}$/)), (first, second) => {
      expect(terms(`${first}-${second}`)).toContain(terms(first + second)[0]);
    }),
    SEEDED,
  );
});

test.each([
  ["label the x axis", "label the y axis"],
  ["Do you ship to the US?", "Do you ship to us?"],
  ["Who runs IT?", "Who runs it?"],
  ["open in May", "May I open"],
])("tells %j from %j", (one, other) => {
  const [own, others] = [one, other].map((text) => subjectTerms(text).map((term) => term.text));
  expect(own.filter((term) => !others.includes(term))).toHaveLength(1);
});

test.each([
  ["a key", "Keys and keyboards: the keyed ones", ["Keys", "keyboards", "keyed"]],
  ["keys for colours", "A key has a color, a keyboard none", ["key", "color"]],
  ["what is := here", "Write a := 1, not a = 1", [":="]],
  ["port", "We support port and port", ["port", "port"]],
  ["log", "See /var/log/a.log or b.log, the log", ["log", "log", "log", "log"]],
  ["wifi", "Join the Wi-Fi", ["Wi-Fi"]],
  ["the header", "Call parseHeader on the head", ["Header"]],
])("marks %j in %j", (query, text, marked) => {
  expect(createMatchFinder(query)(text).map(({ start, end }) => text.slice(start, end))).toEqual(marked);
});
