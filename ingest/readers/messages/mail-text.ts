import { selectAll } from "css-select";
import type { AnyNode, Element } from "domhandler";
import { withUnixLineEnds } from "../../files/line-ends.ts";
import { hide, innerHtml, parsePage } from "../../markup/dom.ts";
import { htmlToMarkdown } from "../../markup/html.ts";

const QUOTED = /^ {0,4}>/;
const ATTRIBUTION =
  /\b(wrote|writes|schrieb|a écrit|escribió|escreveu|ha scritto|schreef)(?!\p{L}).{0,120}:$|(写道|書きました|писал\S*)[:：]$/iu;
/** All that follows one of these lines is an earlier mail, a signature or a list's footer. */
const END =
  /^(-- ?|-{2,} ?(Original Message|Ursprüngliche Nachricht|Message d'origine|Mensaje original|next part) ?-{2,}|_{20,}|(Sent from my|Get Outlook for) [\w ]{1,30}|(You received this message because|To unsubscribe\b|CONFIDENTIALITY NOTICE|This e-?mail (and any|is confidential)).*)$/i;
const QUOTED_HEADERS = /^\**(From|Von|De) ?:.*\n(.*\n)?\**(Sent|Date|To|Gesendet|Envoyé|Enviado) ?:/;
const SIGN_OFF =
  /^((best|kind|warm|with best) (regards|wishes)|regards|best|cheers|sincerely|yours( \w+)?|(many )?thanks( again| in advance)?|thank you|hth|(mit )?\w+ grüßen?|cordialement|saludos)[,.!]?$/i;
const QUOTING_ELEMENTS =
  "blockquote[type=cite], .gmail_quote, .gmail_signature, .yahoo_quoted, .moz-cite-prefix, .moz-signature, #Signature";
const MAX_SIGNATURE_LINES = 6;

/** Drops the quoted lines, and the "On Monday, Ann wrote:" above them, which may wrap. */
function withoutQuotes(lines: string[]): string[] {
  const kept: string[] = [];
  for (const [index, line] of lines.entries()) {
    if (END.test(line) || QUOTED_HEADERS.test(lines.slice(index, index + 3).join("\n"))) break;
    // Python's prompt is no quote, unless it stands among quoted lines.
    const isPrompt =
      line.startsWith(">>> ") &&
      kept.at(-1) === lines[index - 1] &&
      !/^>{1,2}( |$)/.test(lines[index + 1] ?? "");
    if (ATTRIBUTION.test(line.slice(-300)) && /[\d@]/.test(`${lines[index - 1]}${line}`)) {
      if (/^(On|Am|Le|El|Em|Il|Op) .*\d/.test(kept.at(-1) ?? "") && !/^(On|Am|Le|El|Em|Il|Op) /.test(line))
        kept.pop();
      // Some programs mark no line of the mail that they quote.
      if (!QUOTED.test(lines[index + 1] || (lines[index + 2] ?? "")) && kept.some(Boolean)) break;
    } else if (!QUOTED.test(line) || isPrompt) kept.push(line);
    else if (ATTRIBUTION.test((kept.at(-1) || (kept.at(-2) ?? "")).slice(-300)))
      kept.splice(kept.at(-1) ? -1 : -2);
  }
  return kept;
}

/** A closing such as "Best regards", with the few short lines of a name and a title below it. */
function withoutSignOff(lines: string[]): string[] {
  const at = lines.findLastIndex((line) => SIGN_OFF.test(line));
  const below = lines.slice(at + 1).filter(Boolean);
  const isName = (line: string): boolean => line.length <= 60 && !/\?$|( \p{Ll}+){2}[.!]$/u.test(line);
  const hasText = lines
    .slice(0, Math.max(at, 0))
    .some((line) => line && !/^(hi|hello|dear)\b.{0,30}$/i.test(line));
  return hasText && below.length <= MAX_SIGNATURE_LINES && below.every(isName) ? lines.slice(0, at) : lines;
}

function htmlAsText(html: string, source: string): string {
  const page = parsePage(html, source);
  selectAll<AnyNode, Element>(QUOTING_ELEMENTS, page).forEach(hide);
  return htmlToMarkdown(innerHtml(page));
}

/** What a mail's own writer wrote: no quoted mail, no signature. */
export function ownWords({ text, html }: { text?: string; html?: string }, source: string): string {
  const lines = withUnixLineEnds(text?.trim() ? text : htmlAsText(html ?? "", source))
    .split("\n")
    .map((line) => line.trimEnd());
  return withoutSignOff(withoutQuotes(lines))
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
