import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { citationList, withoutCitationList } from "./citation-list.ts";

const hit = {
  n: 1,
  title: "List<T> *or* __init__ &amp; ![x](y)\n# z",
  source: "my_notes.txt",
  startLine: 3,
  endLine: 4,
};

test("a title stays text, and only a web address becomes a link", () => {
  const citations = [
    { ...hit, url: "https://example.com/a_b" },
    { ...hit, n: 2, title: "Two", url: "javascript:x" },
  ];
  const html = new MarkdownIt({ html: true }).render(citationList({ found: true, citations, related: [] }));
  expect(html.match(/<li>.*/g)).toEqual([
    '<li>[1] List&lt;T&gt; *or* __init__ &amp;amp; ![x](y) # z (my_notes.txt:3-4) <a href="https://example.com/a_b">https://example.com/a_b</a></li>',
    "<li>[2] Two (my_notes.txt:3-4)</li>",
  ]);
});

test("a refusal lists the nearest threads, which come off again in a history", () => {
  const list = citationList({ found: false, citations: [], related: [hit] });
  expect(list).toContain("Nearest threads:");
  expect(withoutCitationList(`No.${list}`)).toBe("No.");
});
