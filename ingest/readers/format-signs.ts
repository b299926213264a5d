import { posix } from "node:path";
import { looksBinary, previewText } from "../files/encoding-signs.ts";
import { badFile, unsupportedFile } from "../files/file-errors.ts";
import { findDelimiter } from "./tables/header.ts";

export type FormatName =
  | "text"
  | "markdown"
  | "html"
  | "threads"
  | "json"
  | "yaml"
  | "mail"
  | "dump"
  | "csv"
  | "xlsx"
  | "docx"
  | "pdf";

const EXTENSIONS: Record<FormatName, string[]> = {
  text: ["", ".txt", ".text", ".rst", ".rest", ".adoc", ".asciidoc"],
  markdown: [".md", ".markdown", ".mdx", ".mdown"],
  html: [".html", ".htm", ".xhtml"],
  threads: [".jsonl", ".ndjson"],
  json: [".json", ".jsonc", ".jsonld"],
  yaml: [".yaml", ".yml"],
  mail: [".mbox", ".mbx", ".eml"],
  dump: [".xml"],
  csv: [".csv", ".tsv", ".tab"],
  xlsx: [".xlsx", ".xlsm"],
  docx: [".docx"],
  pdf: [".pdf"],
};

const BUILD_FILE =
  /^(makefile|dockerfile|gemfile|rakefile|procfile|jenkinsfile|cmakelists\.txt|requirements\.txt)$/;
export const THREAD_KEY =
  /"(q|questions?|answers?|faqs?|threads|post_stream|question_id|discussions?|comments|messages|instruction|ts)"\s*:|\/discussions\//i;
/** A mailbox's separator, or three headers of which one names the sender. */
const MAIL =
  /^From \S.{0,200}\d:\d\d.{0,40}\n[\w-]+: |^(?=(?:.+\n){0,80}From: .*@)(?=(?:.+\n){0,80}(?:Message-ID|MIME-Version): )[\w-]+: /i;
const OLD_OFFICE = "d0cf11e0";
const ZIP = "504b0304";

interface Signs {
  source: string;
  extension: string;
  /** What the name says. */
  named?: FormatName;
}

function binaryFormat(head: Buffer, { source, extension, named }: Signs): FormatName {
  const magic = head.toString("hex", 0, 4);
  if (magic === ZIP) {
    const isOffice = head.includes("[Content_Types].xml") && extension !== ".zip";
    if (isOffice && head.includes("word/document")) return "docx";
    if (isOffice && head.includes("xl/workbook") && extension !== ".xlsb") return "xlsx";
    if (named === "xlsx" || named === "docx") return named;
    throw unsupportedFile({ source }, `a ${extension || "packed"} file`);
  }
  if (magic === OLD_OFFICE) {
    throw unsupportedFile(
      { source },
      "an old or locked Office file",
      "Save it as xlsx or docx, with no password.",
    );
  }
  if (!named || named === "text" || named === "dump") throw unsupportedFile({ source }, "a binary file");
  throw badFile(
    { source },
    `it is named ${extension}, but holds other, binary data. Save it again, or rename it.`,
  );
}

function jsonFormat(text: string, { named }: Signs): FormatName {
  const [first = "", second = ""] = text.split("\n").flatMap((line) => line.trim() || []);
  if (first.startsWith("{") && first.endsWith("}") && second.startsWith("{")) return "threads";
  if (named === "threads") return first === "{" || /^\[\s*($|\{)/.test(first) ? "json" : "threads";
  return "json";
}

function rootElement(text: string): string | undefined {
  if (!text.startsWith("<")) return undefined;
  return /^<!doctype html/i.test(text) ? "html" : /<([a-z][\w:-]*)/i.exec(text)?.[1]?.toLowerCase();
}

function textFormat(preview: string, signs: Signs): FormatName {
  const { source, extension, named } = signs;
  const text = preview.trimStart();
  const root = rootElement(text);
  if (named === "markdown" || named === "html" || named === "yaml" || named === "mail") return named;
  if (root === "posts" && (/<row\s/i.test(text) || named === "dump")) return "dump";
  if (root === "html" && named && named !== "json" && named !== "threads") return "html";
  if (named === "dump") {
    // A dump that is cut short before its first element is damaged, and not some other kind of file.
    if (!root && /^posts\./i.test(posix.basename(source))) return "dump";
    throw unsupportedFile({ source }, "XML other than a Stack Exchange dump's Posts.xml");
  }
  if (named === "json" || named === "threads") return jsonFormat(text, signs);
  if (named === "text" && /^(\[\s*)?\{\s*"/.test(text) && THREAD_KEY.test(text))
    return jsonFormat(text, signs);
  if (named === "csv") return named;
  if (named === "text" && MAIL.test(text)) return "mail";
  // Excel saves tables as "Unicode text", and many sites export them under its extensions.
  const mayBeTable = named === "text" || named === "xlsx" || extension === ".xls";
  const top = text.split("\n", 5).filter((line) => !line.startsWith("|") && !/, \p{Ll}/u.test(line));
  if (mayBeTable && findDelimiter(top, { loosely: false })) return "csv";
  if (text.startsWith("#!/") || BUILD_FILE.test(posix.basename(source).toLowerCase())) {
    throw unsupportedFile({ source }, "source code");
  }
  if (!named) throw unsupportedFile({ source }, `a ${extension} file`);
  return named;
}

/** A file's format, from its name and its first bytes. Sure signs in the content win over the name. */
export function formatOf(source: string, head: Buffer): FormatName {
  // A number, as in `notes-1.2` or `LICENSE-2.0`, is no extension.
  const name = posix.basename(source).toLowerCase().replace(/\.gz$/, "");
  // Nor is the end of a Slack channel's name.
  const isChannel = name.startsWith("#") && head.includes('"ts"') && !/\.(md|txt|html?|csv)$/.test(name);
  const extension = isChannel ? ".json" : posix.extname(name).replace(/^\.\d*$/, "");
  const named = (Object.keys(EXTENSIONS) as FormatName[]).find((format) =>
    EXTENSIONS[format].includes(extension),
  );
  const signs = { source, extension, named };
  if (head.toString("latin1", 0, 5) === "%PDF-" || (named === "pdf" && head.includes("%PDF-"))) return "pdf";
  const preview = previewText(head);
  const isBinary = head.toString("hex", 0, 4) === ZIP || looksBinary(preview);
  return isBinary ? binaryFormat(head, signs) : textFormat(preview, signs);
}
