import fc from "fast-check";
import { expect, test } from "vitest";
import { termString } from "./terms.ts";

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
