import { QuothError } from "../../core/errors.ts";

export const SOURCE_KINDS = ["discourse", "github", "stack-exchange", "site"] as const;
export type SourceKind = (typeof SOURCE_KINDS)[number];

const SECRET_PARAMETER = /^(api_?key|key|token|access_token|password)$/i;

export function isAddress(pathOrAddress: string): boolean {
  return /^https?:\/\//i.test(pathOrAddress);
}

/** An address is stored and shown, so one that holds a secret is refused, and never repeated. */
export function parseAddress(text: string): URL {
  if (!isAddress(text) || !URL.canParse(text))
    throw new QuothError("invalid_request", "An address is malformed. Write it as https://HOST/PATH.");
  const url = new URL(text);
  if (
    url.username ||
    url.password ||
    [...url.searchParams.keys()].some((name) => SECRET_PARAMETER.test(name))
  )
    throw new QuothError(
      "invalid_request",
      `The address on ${url.host} holds a password or a key. Take it out: Quoth reads keys only from the environment.`,
    );
  url.hash = "";
  return url;
}

export function pathOf({ pathname }: URL): string {
  return pathname.replace(/\/$/, "");
}

/** One spelling for a source, with or without a slash at its end. */
export function nameOf(url: URL): string {
  return url.origin + pathOf(url) + url.search;
}

export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

export function decoded(text: string): string {
  try {
    return decodeURIComponent(text).replace(/[\p{Cc}\p{Bidi_Control}]/gu, "");
  } catch {
    return text;
  }
}
