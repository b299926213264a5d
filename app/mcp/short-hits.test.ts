import { expect, test } from "vitest";
import { shortHits } from "./short-hits.ts";

const hit = (text) => ({ threadId: "t", postId: "p", title: "A title", source: "a.md", tags: [], text });

test.each(["Plain words. ", "汉字的句子。", "😀", '"\\\n', "\u0001", "x"])(
  "ten long posts of %j fit in 8 kB",
  (unit) => {
    const hits = shortHits(Array(10).fill(hit(unit.repeat(2000))), "words");
    expect(Buffer.byteLength(JSON.stringify({ hits }))).toBeLessThan(8000);
    for (const { text } of hits) expect([text.length > 50, text.isWellFormed()]).toEqual([true, true]);
  },
);

test("keeps a short post whole, and of a long one the part that was searched for", () => {
  const wanted = "Rotate the signing key with `keys rotate`.";
  const long = `${"This paragraph is about the weather.\n\n".repeat(900)}${wanted}`;
  const [cut, whole] = shortHits([hit(long), hit("Short.")], "rotate key");
  expect(cut.text.endsWith(`${wanted}\n\n[…]`)).toBe(true);
  expect(whole.text).toBe("Short.");
});
