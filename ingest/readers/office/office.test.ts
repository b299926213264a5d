import { deflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { MAX_BYTES } from "../../files/limits.ts";
import { docxOf, pdfOf, xlsxOf } from "../testing/office-files.ts";
import { failureOf, outlineOf, readFile } from "../testing/read-file.ts";
import { unpacksPast } from "./pdf-streams.ts";

describe("a workbook", () => {
  it("is read sheet by sheet, and the sheets without a FAQ are named", async () => {
    const { threads, warnings } = await readFile(
      "a.xlsx",
      xlsxOf({
        Cover: [["Our help"]],
        Ports: [["Ports"], [], ["Question", "Answer"], ["Which port?", 8080], ["Why?", ""]],
        Code: [
          ["q", "a"],
          ["How?", "  one_x000D_\n  two "],
        ],
      }),
    );
    expect(threads.map(({ answers }) => answers[0]?.body)).toEqual(["8080", undefined, "  one\n  two "]);
    expect(warnings).toEqual([
      expect.stringContaining('sheet "Ports", row 5'),
      expect.stringContaining('"Cover"'),
    ]);
  });

  it("is refused when its rows reach far columns, but not for far formatting", async () => {
    const far = (cell) =>
      xlsxOf({
        FAQ: [
          ["q", "a"],
          ["Why?", "So."],
        ],
        Far: `<row>${cell}</row>`.repeat(700),
      });
    expect(await failureOf("a.xlsx", far('<c r="XFD1"><v>1</v></c>'))).toMatch(/^too_large: .*cells/);
    expect(await outlineOf("a.xlsx", far('<c r="XFD1" s="1"/>'))).toEqual([["Why?", "So."]]);
  });

  it("reads shared and styled text, formulas and dates as a spreadsheet shows them", async () => {
    const row = (index, cell) => `<row><c t="s"><v>${index}</v></c>${cell}</row>`;
    const rows = [
      row(0, '<c t="s"><v>1</v></c>'),
      row(2, '<c s="1"><v>45658</v></c>'),
      row(3, '<c t="str"><f>A1</f><v>Ann</v></c>'),
    ];
    const texts = [
      "<t>Question</t>",
      "<t>Answer</t>",
      "<r><t>Since </t></r><r><t>when?</t></r>",
      "<t>Who?</t><rPh><t>hu</t></rPh>",
    ];
    const workbook = xlsxOf(
      { FAQ: rows.join("") },
      {
        "xl/sharedStrings.xml": `<sst>${texts.map((text) => `<si>${text}</si>`).join("")}</sst>`,
        "xl/styles.xml":
          '<styleSheet><numFmt numFmtId="164" formatCode="d/m/yy"/><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>',
      },
    );
    expect(await outlineOf("a.xlsx", workbook)).toEqual([
      ["Since when?", "2025-01-01"],
      ["Who?", "Ann"],
    ]);
  });
});

describe("a Word document", () => {
  it("is read by its headings, without its table of contents", async () => {
    const docx = docxOf([
      ["Care 1", "toc 1"],
      ["Care", "Heading 1"],
      ["Keep it dry."],
      ["How do I reset it?", "Heading 2"],
      ["# as root", "Code"],
      ["reset", "Code"],
    ]);
    expect(await outlineOf("a.docx", docx)).toEqual([
      ["Care", "Keep it dry."],
      ["How do I reset it?", "```\n# as root\nreset\n```"],
    ]);
  });

  it("reads a long one in slices as it reads a short one", async () => {
    const padded = (text) => `<w:p><w:r><w:t>${text}</w:t></w:r>${" ".repeat(40_000)}</w:p>`;
    const cell = (text) => `<w:tc>${padded(text)}</w:tc>`;
    const pairs = Array.from({ length: 12 }, (_, n) => [`Where does screw ${n} go?`, `In hole ${n}.`]);
    const paragraphs = pairs.flatMap(([question, answer]) => [[question, "Heading 2"], padded(answer)]);
    const table = `<w:tbl>${pairs.map((pair) => `<w:tr>${pair.map(cell).join("")}</w:tr>`).join("")}</w:tbl>`;
    expect(await outlineOf("a.docx", docxOf(paragraphs))).toEqual(pairs);
    expect(await outlineOf("a.docx", docxOf([table]))).toEqual(pairs);
  });

  it("is refused when it unpacks or nests past the limits", async () => {
    expect(await failureOf("a.docx", docxOf([" ".repeat(MAX_BYTES.unpackedDocx)]))).toMatch(
      /^too_large: .*unpacked/,
    );
    expect(await failureOf("a.docx", docxOf(["<w:p>".repeat(600)]))).toMatch(/^too_large: .*nested/);
  });

  it("brings in no other file through an entity", async () => {
    const prolog = `<!DOCTYPE d [<!ENTITY other SYSTEM "${import.meta.url}">]>`;
    const docx = docxOf(["<w:p><w:r><w:t>Before &other;</w:t></w:r></w:p>"], prolog);
    const outcome = await outlineOf("a.docx", docx).then(String, (error) => error.code);
    expect(outcome).toMatch(/^(bad_file|a\.docx,Before &other;)$/);
  });
});

describe("a PDF", () => {
  const text = "Words of the ordinary size, and enough of them.";

  it("is read by headings and pages, without running heads and page numbers", async () => {
    const page = (number, ...lines) => [["Kettle manual", 10, 770], ...lines, [String(number), 10, 30]];
    const pdf = pdfOf([
      page(1, ["Care", 14], [text], [text]),
      page(2, [text], ["Repair", 14]),
      [],
      page(4, [text]),
    ]);
    const { threads, warnings } = await readFile("a.pdf", pdf);
    expect(threads.flatMap(({ answers }) => answers)).toEqual([
      { headings: ["a.pdf", "Care"], body: `${text}\n${text}`, page: 1 },
      { headings: ["a.pdf", "Care"], body: text, page: 2 },
      { headings: ["a.pdf", "Repair"], body: text, page: 4 },
    ]);
    expect(warnings).toEqual([expect.stringContaining("no text on page 3")]);
  });

  it("is named when it has no text", async () => {
    expect(await failureOf("scan.pdf", pdfOf([[], []]))).toMatch(
      /^unsupported_file: scan.pdf is a PDF with no text/,
    );
  });

  it("is refused when it unpacks past the limit", async () => {
    const stream = deflateSync(Buffer.alloc(MAX_BYTES.unpackedPdf / 16, " "), { level: 1 });
    expect(await failureOf("a.pdf", pdfOf(Array(17).fill(stream)))).toMatch(/^too_large: .*unpacked/);
  });

  // 100 spaces, and the example of the PDF standard, which unpacks to "-----A---B".
  const spaces = deflateSync(" ".repeat(100));
  it.each([
    ["/RunLengthDecode", Buffer.from([157, 32, 128]), 100],
    ["/LZWDecode", Buffer.from("800b6050220c0c8501", "hex"), 10],
    ["[/FlateDecode /Fl#61teDecode]", deflateSync(spaces), 100 + spaces.length],
    ["[/ASCIIHexDecode /FlateDecode]", Buffer.from(`${spaces.toString("hex")}>`), 100 + spaces.length],
    ["[/A85 /RL]", Buffer.from("SKNF_~>"), 104],
  ])("counts what %s unpacks to", (filters, data, size) => {
    const pdf = Buffer.concat(
      [`1 0 obj << /Filter ${filters} >>\nstream\n`, data, "\nendstream"].map((part) => Buffer.from(part)),
    );
    expect([unpacksPast(pdf, size - 1), unpacksPast(pdf, size)]).toEqual([true, false]);
  });
});
