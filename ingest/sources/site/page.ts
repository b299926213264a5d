import { Parser } from "htmlparser2";
import { decoderFor } from "../../files/decoders.ts";
import type { DocumentFile } from "../../files/document-file.ts";
import { MAX_MARKUP_DEPTH } from "../../files/limits.ts";
import { decoded } from "../address.ts";
import type { Reply } from "../replies.ts";
import { fetchedFile } from "../source.ts";
import { linkTo } from "./scope.ts";

const EXTENSIONS = new Map([
  ["text/html", "html"],
  ["application/xhtml+xml", "html"],
  ["text/markdown", "md"],
  ["text/plain", "txt"],
  ["application/pdf", "pdf"],
  ["application/vnd.openxmlformats-officedocument.wordprocessingml.document", "docx"],
]);
const UNSEEN = /^(title|script|style|noscript|template|svg)$/;
const FURNITURE = /^(nav|header|footer|aside|dialog)$/;
/** A page that asks for a password and says less than this is there only to ask for it. */
const LOGIN_CHARACTERS = 600;

export interface Page {
  file: DocumentFile;
  encoding?: string;
  links: URL[];
  isLogin: boolean;
  hasText: boolean;
  mayIndex: boolean;
}

/** Undefined for a kind that no reader takes. */
export function extensionFor(headers: Headers): string | undefined {
  const [type = ""] = (headers.get("content-type") ?? "text/html").split(";");
  return EXTENSIONS.get(type.trim().toLowerCase());
}

/** Such as `example.org/help/install.html` for `https://example.org/help/install/`. */
function nameOf({ host, pathname, search }: URL, extension: string): string {
  const path =
    decoded(pathname).replace(/(\/index)?\.(x?html?|php|aspx?|md|txt|pdf|docx)$|\/$/i, "") || "/index";
  return `${host}${path}${search.replaceAll("/", "%2F")}.${extension}`;
}

function scan(html: string, url: URL): Pick<Page, "links" | "isLogin" | "hasText"> & { rules: string } {
  const hrefs = new Set<string>();
  const open: string[] = [];
  let [base, rules, characters, unseen, furniture, asksPassword] = [url, "", 0, 0, 0, false];
  function nest(name: string, step: number): void {
    if (UNSEEN.test(name)) unseen += step;
    if (FURNITURE.test(name)) furniture += step;
  }
  const parser = new Parser({
    onopentag(name, { href, rel = "", type = "", content = "", ...others }) {
      nest(name, 1);
      // The reader refuses such a page, and parsing it takes time that grows with the square of its depth.
      if (open.push(name) > MAX_MARKUP_DEPTH) parser.pause();
      if (name === "a" && href && !/\bnofollow\b/i.test(rel)) hrefs.add(href);
      if (name === "base" && href) base = linkTo(href, url) ?? url;
      if (name === "input" && type.toLowerCase() === "password" && furniture === 0) asksPassword = true;
      if (name === "meta" && /^(robots|quoth)$/i.test(others.name ?? "")) rules += `,${content}`;
      const target = /^refresh$/i.test(others["http-equiv"] ?? "") && /url=['"]?([^'"]+)/i.exec(content)?.[1];
      if (target) hrefs.add(target);
    },
    onclosetag: () => nest(open.pop() ?? "", -1),
    ontext(text) {
      if (unseen === 0 && furniture === 0) characters += text.trim().length;
    },
  });
  parser.end(html);
  return {
    links: [...hrefs].flatMap((href) => linkTo(href, base) ?? []),
    isLogin: asksPassword && characters < LOGIN_CHARACTERS,
    // Questions may be given only as structured data.
    hasText: characters > 0 || /"acceptedAnswer"/.test(html) || open.length > MAX_MARKUP_DEPTH,
    rules,
  };
}

/** What a crawl must know of a page. Reading it is left to the readers. */
export async function pageOf({ url, headers, body }: Reply, extension: string): Promise<Page> {
  const charset = /charset="?([\w-]+)/i.exec(headers.get("content-type") ?? "")?.[1]?.toLowerCase();
  const decoder = charset && charset !== "utf-8" ? await decoderFor(charset) : undefined;
  const { rules, links, ...found } =
    extension === "html"
      ? scan(decoder?.write(body) ?? body.toString(), url)
      : { rules: "", links: [], isLogin: false, hasText: body.length > 0 };
  // A rule that follows a name and a colon is for that robot alone.
  const header = (headers.get("x-robots-tag") ?? "")
    .replace(/quoth:/gi, "")
    .replace(/(^|,)\s*(?!max-)[\w-]+:.*/, "");
  const forbids = (what: string): boolean =>
    new RegExp(`(^|,)\\s*(no${what}|none)\\b`, "i").test(`${header},${rules}`);
  return {
    ...found,
    file: fetchedFile(nameOf(url, extension), url.href, body),
    encoding: decoder && charset,
    links: forbids("follow") ? [] : links,
    mayIndex: !forbids("index"),
  };
}
