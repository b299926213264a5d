import { deflateSync } from "node:zlib";
import { strToU8, zipSync } from "fflate";

const SCHEMAS = "http://schemas.openxmlformats.org";
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

export const escapeXml = (text) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;").replaceAll("\n", "&#xA;");

function relationships(targets) {
  const entries = targets.map(
    ([type, target], at) => `<Relationship Id="r${at}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${entries.join("")}</Relationships>`;
}

function archive(main, parts) {
  const files = {
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types"/>`,
    "_rels/.rels": relationships([["officeDocument", main]]),
    ...parts,
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, strToU8(xml)])), {
    level: 1,
  });
}

/** `sheets` maps each name to its rows, or to the XML of its rows. */
export function xlsxOf(sheets, otherParts = {}) {
  const cell = (value, at) =>
    typeof value === "number"
      ? `<c r="${at}"><v>${value}</v></c>`
      : `<c r="${at}" t="inlineStr"><is><t xml:space="preserve">${escapeXml(value)}</t></is></c>`;
  const row = (cells, index) =>
    `<row r="${index + 1}">${cells.map((value, column) => cell(value, "ABCDEFGH"[column] + (index + 1))).join("")}</row>`;
  const namespace = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
  const names = Object.keys(sheets);
  const list = names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="r${at}"/>`).join("");
  const parts = Object.values(sheets).map((rows, at) => [
    `xl/worksheets/sheet${at + 1}.xml`,
    `<worksheet ${namespace}><sheetData>${typeof rows === "string" ? rows : rows.map(row).join("")}</sheetData></worksheet>`,
  ]);
  return archive("xl/workbook.xml", {
    "xl/workbook.xml": `<workbook ${namespace} xmlns:r="${RELATIONS}"><sheets>${list}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationships(
      names.map((_, at) => ["worksheet", `worksheets/sheet${at + 1}.xml`]),
    ),
    ...Object.fromEntries(parts),
    ...otherParts,
  });
}

/** Each paragraph is `[text, style?]`, or XML. */
export function docxOf(paragraphs, prolog = "") {
  const namespace = `xmlns:w="${SCHEMAS}/wordprocessingml/2006/main"`;
  const paragraph = ([text, style = "Normal"]) =>
    `<w:p><w:pPr><w:pStyle w:val="${style}"/></w:pPr><w:r><w:t>${escapeXml(text)}</w:t></w:r></w:p>`;
  const styles = ["Normal", "Heading 1", "Heading 2", "toc 1", "Code"].map(
    (name) => `<w:style w:type="paragraph" w:styleId="${name}"><w:name w:val="${name}"/></w:style>`,
  );
  const body = paragraphs.map((one) => (typeof one === "string" ? one : paragraph(one))).join("");
  return archive("word/document.xml", {
    "word/document.xml": `${prolog}<w:document ${namespace}><w:body>${body}</w:body></w:document>`,
    "word/styles.xml": `<w:styles ${namespace}>${styles.join("")}</w:styles>`,
  });
}

/** Each page is a list of lines `[text, size?, y?]` in Latin-1, or the bytes of a deflated content stream. */
export function pdfOf(pages) {
  const draw = ([text, size = 10, y], index) =>
    `BT /F ${size} Tf 50 ${y ?? 700 - 14 * index} Td <${Buffer.from(text, "latin1").toString("hex")}> Tj ET`;
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    `<< /Type /Pages /Count ${pages.length} /Kids [${pages.map((_, at) => `${4 + 2 * at} 0 R`).join(" ")}] >>`,
    "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
    ...pages.flatMap((lines, at) => {
      const stream = (Array.isArray(lines) ? deflateSync(lines.map(draw).join("\n")) : lines).toString(
        "latin1",
      );
      return [
        `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Resources << /Font << /F 3 0 R >> >> /Contents ${5 + 2 * at} 0 R >>`,
        `<< /Length ${stream.length} /Filter /FlateDecode >>\nstream\n${stream}\nendstream`,
      ];
    }),
  ];
  let pdf = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(pdf.length).padStart(10, "0")} 00000 n \n`;
    pdf += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R >>\nstartxref\n${pdf.length}\n%%EOF`;
  return Buffer.from(pdf + table + trailer, "latin1");
}
