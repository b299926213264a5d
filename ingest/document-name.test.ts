import { expect, it } from "vitest";
import { documentNameOf } from "./document-name.ts";

const asked = { question: { body: "My dataSource is nil when the UITableView reloads." }, answers: [] };
const section = { title: "Descaling", question: { body: "" }, answers: [{ body: "Use vinegar." }] };

it.each([
  ["saved/017_datasource-lost-by-uitablev.txt", "dataSource lost by UITableView"],
  ["2024-03-01 Kettle care.md", "Kettle care"],
  ["KettleCare.html.gz", "Kettle Care"],
  ["уход-за-чайником.txt", "уход за чайником"],
  ["如何清洗水壶.txt", "如何清洗水壶"],
])("reads %s", (source, words) => {
  expect(documentNameOf(source, asked, 0)).toEqual({ words, isTitle: true });
});

it.each([
  "page1.txt",
  "page-1.txt",
  "kettle care/faq.md",
  "IMG_2041.txt",
  "3f2a9c1e-77b0-beef-a1d4.txt",
  "a_b.txt",
  ".txt",
])("finds no words in %s", (source) => expect(documentNameOf(source, asked, 0)).toBeUndefined());

it("adds nothing to a title that has the words", () => {
  expect(documentNameOf("kettle-car.md", { ...asked, title: "On kettle care" }, 0)).toBeUndefined();
});

it("names the subject of later sections, and not of later questions or records", () => {
  expect(documentNameOf("kettle-care.md", section, 1)).toEqual({ words: "kettle care", isTitle: false });
  expect(documentNameOf("kettle-care.txt", asked, 1)).toBeUndefined();
  expect(documentNameOf("kettle-care.jsonl", { ...section, id: "7" }, 1)).toBeUndefined();
});
