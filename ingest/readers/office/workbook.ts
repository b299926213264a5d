import { posix } from "node:path";
import { SaxesParser } from "saxes";
import { withUnixLineEnds } from "../../files/line-ends.ts";
import type { Row } from "../tables/header.ts";
import type { XmlParts } from "./archive.ts";

type Attributes = Record<string, string | undefined>;

const PIECE_BYTES = 64 * 1024;
/** The days from a workbook's day 0 to 1970, and what the Mac's calendar of 1904 adds. */
const [UNIX_EPOCH, MAC_EPOCH, DAY_MS] = [25_569, 1462, 86_400_000];
const BUILT_IN_DATE = /^(1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/;

const withoutPrefix = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Streams a part. `close` gets the text that the element's `t` and `v` elements have given since the last call of `take`. */
function scan(
  xml: Buffer | undefined,
  on: { open?(name: string, attributes: Attributes): void; close?(name: string, take: () => string): void },
): void {
  const parser = new SaxesParser();
  let [text, isText, isPhonetic] = ["", false, false];
  function take(): string {
    // A copy, or each cell would keep its whole piece of XML alive.
    const taken = Buffer.from(text).toString();
    text = "";
    return withUnixLineEnds(
      taken.replace(/_x([\dA-F]{4})_/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
    );
  }
  const onText = (piece: string): void => void (isText && (text += piece));
  parser.on("text", onText);
  parser.on("cdata", onText);
  parser.on("opentag", (tag) => {
    const name = withoutPrefix(tag.name);
    isPhonetic ||= name === "rPh";
    isText = !isPhonetic && (name === "t" || name === "v");
    on.open?.(name, tag.attributes);
  });
  parser.on("closetag", (tag) => {
    const name = withoutPrefix(tag.name);
    isPhonetic &&= name !== "rPh";
    isText = false;
    on.close?.(name, take);
  });
  if (!xml) return;
  const decoder = new TextDecoder();
  for (let at = 0; at < xml.length; at += PIECE_BYTES)
    parser.write(decoder.decode(xml.subarray(at, at + PIECE_BYTES), { stream: true }));
  parser.close();
}

function elementsOf(xml: Buffer | undefined): (Attributes & { element: string })[] {
  const elements: ReturnType<typeof elementsOf> = [];
  scan(xml, { open: (element, attributes) => elements.push({ ...attributes, element }) });
  return elements;
}

/** For each cell style, whether it shows its number as a date. */
function dateStyles(xml: Buffer | undefined): boolean[] {
  const elements = elementsOf(xml);
  const codes = new Map(
    elements.filter(({ element }) => element === "numFmt").map((one) => [one.numFmtId, one.formatCode]),
  );
  return elements
    .slice(elements.findIndex(({ element }) => element === "cellXfs"))
    .filter(({ element }) => element === "xf")
    .map(
      ({ numFmtId = "" }) =>
        BUILT_IN_DATE.test(numFmtId) ||
        /[dmyh]/i.test(
          codes
            .get(numFmtId)
            ?.slice(0, 255)
            .replace(/"[^"]*"|\[[^\]]*\]|\\./g, "") ?? "",
        ),
    );
}

/**
 * Each sheet's rows that hold anything. The XML is streamed, since the libraries lay a workbook out in full, which
 * takes ten times its size. `countCells` is told the width of each row, and may throw.
 */
export function* readSheets(
  parts: XmlParts,
  countCells: (cells: number) => void,
): Generator<{ sheet: string; rows: Row[] }> {
  const relations = elementsOf(parts.get("xl/_rels/workbook.xml.rels"));
  const targets = new Map(
    relations.map(({ Id, Target = "" }) => [Id, parts.get(posix.resolve("/xl", Target).slice(1))]),
  );
  const partOf = (type: string): Buffer | undefined =>
    targets.get(relations.find(({ Type }) => Type?.endsWith(`/${type}`))?.Id) ?? parts.get(`xl/${type}.xml`);
  const workbook = elementsOf(parts.get("xl/workbook.xml"));
  if (workbook.length === 0) throw new Error("it holds no workbook");
  const epoch =
    UNIX_EPOCH - (workbook.some(({ date1904 }) => /^(1|true)$/.test(date1904 ?? "")) ? MAC_EPOCH : 0);
  const isDate = dateStyles(partOf("styles"));
  const shared: string[] = [];
  scan(partOf("sharedStrings"), { close: (name, take) => name === "si" && shared.push(take()) });

  function textOf(value: string, { t: type = "n", s: style }: Attributes): string {
    if (type === "s") return shared[Number(value)] ?? "";
    if (type === "b") return String(value === "1");
    if (type !== "n" || !value) return type === "e" ? "" : value;
    const date = isDate[Number(style ?? 0)] && new Date(Math.round((Number(value) - epoch) * DAY_MS));
    return date && date.getTime()
      ? date.toISOString().replace(/(T00:00:00)?\.000Z$/, "")
      : String(Number(value));
  }

  const seen = new Set<Buffer | undefined>();
  for (const { element, name: sheet = "", ...attributes } of workbook) {
    if (element !== "sheet") continue;
    const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
    const rows: Row[] = [];
    let [number, column, cells, cell] = [0, 0, [] as string[], {} as Attributes];
    const part = targets.get(id);
    // Sheets that all name one part would multiply the work.
    if (seen.has(part)) continue;
    seen.add(part);
    scan(part, {
      open(name, found) {
        if (name === "row") [number, column, cells] = [Number(found.r) || number + 1, 0, []];
        if (name !== "c") return;
        cell = found;
        column =
          [...(/^[A-Z]{1,3}/.exec(found.r ?? "")?.[0] ?? "")].reduce(
            (sum, letter) => sum * 26 + letter.charCodeAt(0) - 64,
            0,
          ) || column + 1;
      },
      close(name, take) {
        const text = name === "c" && textOf(take(), cell);
        if (text) cells[column - 1] = text;
        if (name !== "row" || cells.length === 0) return;
        countCells(cells.length);
        rows.push({ number, cells: Array.from(cells, (one) => one ?? "") });
      },
    });
    yield { sheet, rows };
  }
}
