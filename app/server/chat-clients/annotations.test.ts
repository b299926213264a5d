import { expect, test } from "vitest";
import { annotationsOf } from "./annotations.ts";

test("marks each citation by code points, and no index in code", () => {
  const answer = "😀 Use `a[1]`. [1]\n\n```\nb[2]\n```\n\n[2]";
  const citations = [
    { n: 1, title: "Lists", url: "https://example.com/1" },
    { n: 2, threadId: "t2", source: "faq.md" },
  ];
  expect(annotationsOf({ answer, citations })).toEqual([
    { type: "url_citation", url: "https://example.com/1", title: "Lists", start_index: 14, end_index: 17 },
    { type: "file_citation", file_id: "t2", filename: "faq.md", index: [...answer].length - 3 },
  ]);
});
