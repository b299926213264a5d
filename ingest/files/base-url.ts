import { QuothError } from "../../core/errors.ts";

/** Takes a document's published address away again. */
const NO_BASE_URL = "none";

/** Throws if it is no plain web address, since every citation will show it. */
export function checkBaseUrl(text: string): string {
  if (text === NO_BASE_URL) return text;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !(url.username || url.password || url.search || url.hash))
    return url.href.replace(/\/?$/, "/");
  throw new QuothError(
    "invalid_request",
    "The base URL must be a web address with no password, ? or #, such as https://example.org/docs/. Or give none.",
  );
}

/** A source starts with the name of the ingested folder, and the base URL stands for that. */
export function addressOfFile(source: string, baseUrl: string): string | undefined {
  if (baseUrl === NO_BASE_URL) return undefined;
  const path = source.slice(source.indexOf("/") + 1);
  return checkBaseUrl(baseUrl) + path.toWellFormed().split("/").map(encodeURIComponent).join("/");
}
