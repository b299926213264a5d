import { STATUS_CODES } from "node:http";
import { gunzipSync } from "node:zlib";
import type { z } from "zod";
import { codeOf, QuothError } from "../../core/errors.ts";
import { inMegabytes } from "../files/limits.ts";
import { textAt, valueAt } from "../readers/json/data.ts";
import { withoutKeys } from "./keys.ts";
import { MAX_REPLY_BYTES } from "./limits.ts";

export interface Reply {
  /** Where it came from, after any redirects. It never holds a key. */
  url: URL;
  status: number;
  headers: Headers;
  body: Buffer;
  /** Where a redirect leads that was not followed. */
  location?: URL;
  /** A redirect was followed, and the key was left behind. */
  lostKey?: boolean;
}

export const isGone = ({ status, lostKey }: Reply): boolean => !lostKey && (status === 404 || status === 410);

/** Without the query, which is long and says little. */
export const shown = ({ origin, pathname }: URL): string => origin + pathname;

export function cannotFetch(url: URL, problem: string): QuothError {
  return new QuothError("unavailable", `Cannot fetch ${shown(url)}: ${problem}`);
}

export function tooMuch(url: URL): QuothError {
  return new QuothError(
    "too_large",
    `Cannot fetch ${shown(url)}: it holds more than ${inMegabytes(MAX_REPLY_BYTES)}, the most that Quoth takes. Save what you need of it as a file.`,
  );
}

/** A sitemap may be a gzip file, and some proxies drop the header that says that Stack Exchange's replies are. */
export function unpacked({ url, body }: Reply): Buffer {
  if (body[0] !== 0x1f || body[1] !== 0x8b) return body;
  try {
    return gunzipSync(body, { maxOutputLength: MAX_REPLY_BYTES });
  } catch (error) {
    throw codeOf(error) === "ERR_BUFFER_TOO_LARGE"
      ? tooMuch(url)
      : cannotFetch(url, "its reply is damaged. Try again later.");
  }
}

/** Undefined if the reply is no JSON. */
export function jsonOf(reply: Reply): unknown {
  try {
    return JSON.parse(unpacked(reply).toString()) as unknown;
  } catch (error) {
    if (error instanceof QuothError) throw error;
    return undefined;
  }
}

/** A service's own words, fit to be part of a message. */
export function quoted(words: string): string {
  return withoutKeys(words)
    .slice(0, 200)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/\.$/, "");
}

export function complaintOf(reply: Reply): string | undefined {
  const json = jsonOf(reply);
  const [first] = [valueAt(json, "errors")].flat();
  const words = typeof first === "string" ? first : textAt(json, "error_message", "message");
  return words && quoted(words);
}

/** Why a reply is not what was asked for. `wayIn` says what to do when the service wants a login. */
export function refusal(reply: Reply, wayIn: string): QuothError {
  const { url, status, location, lostKey, body } = reply;
  const fail = (problem: string): QuothError => cannotFetch(url, problem);
  if (location)
    return fail(
      `it redirects to ${shown(location)}. If it has moved there, give that address. If that is a login: ${wayIn}`,
    );
  if (status < 300) {
    if (body.length === 0) return fail("the reply is empty. Try again later.");
    return /^\s*</.test(body.toString("utf8", 0, 100))
      ? fail(`the reply is a web page, such as a login page, and not the service's data. ${wayIn}`)
      : fail("the reply is cut short, or is not the service's data. Try again later, or check --kind.");
  }
  const said = `it answered ${status} (${complaintOf(reply) ?? STATUS_CODES[status] ?? "unknown"}).`;
  if (status >= 500 || status === 429) return fail(`${said} Try again later.`);
  if (lostKey)
    return fail(`${said} A redirect led there, and no key follows one. Give the address that it has now.`);
  return fail(`${said} ${status === 401 || status === 403 ? wayIn : `Check the address. ${wayIn}`}`);
}

/** The data of a reply that succeeded and has this shape. */
export function dataOf<Shape extends z.ZodType>(reply: Reply, shape: Shape, wayIn: string): z.infer<Shape> {
  const parsed = reply.status === 200 ? shape.safeParse(jsonOf(reply)) : undefined;
  if (parsed?.success) return parsed.data;
  throw refusal(reply, wayIn);
}
