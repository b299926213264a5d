import { QuothError } from "../../core/errors.ts";
import { isLoopback } from "./address.ts";

/** What is added to the requests to one origin. */
export interface Key {
  origin: string;
  headers?: Record<string, string>;
  query?: Record<string, string>;
}

/** For each key's variable: the variables that may name its host, and its host if none does. */
const OWNERS = {
  GITHUB_TOKEN: { namedBy: ["GH_HOST", "GITHUB_API_URL"], usually: "https://api.github.com" },
  DISCOURSE_API_KEY: { namedBy: ["DISCOURSE_HOST"], usually: undefined },
  STACKEXCHANGE_KEY: { namedBy: ["STACKEXCHANGE_HOST"], usually: "https://api.stackexchange.com" },
};
export type KeyVariable = keyof typeof OWNERS;

const valueOf = (variable: string): string | undefined => process.env[variable]?.trim() || undefined;

/** Any server can claim to be a forum or a GitHub, so only the operator can say that a key is meant for it. */
function isOwner(variable: KeyVariable, api: URL): boolean {
  const { namedBy, usually } = OWNERS[variable];
  const named = namedBy.map(valueOf).find(Boolean);
  if (!named) return api.origin === usually || isLoopback(api);
  const address = named.includes("://") ? named : `${isLoopback(api) ? api.protocol : "https:"}//${named}`;
  if (!URL.canParse(address)) return false;
  const { origin, protocol, host } = new URL(address);
  return api.origin === origin || (variable === "GITHUB_TOKEN" && api.origin === `${protocol}//api.${host}`);
}

/** The key in this variable, if it is meant for the API at this address. */
export function keyFor(variable: KeyVariable, api: URL, warn: (message: string) => void): string | undefined {
  const key = valueOf(variable);
  if (!key) return undefined;
  if (!isOwner(variable, api)) {
    const setting = `${OWNERS[variable].namedBy[0]}=${api.protocol === "https:" ? api.host : api.origin}`;
    warn(`${variable} is not sent to ${api.host}. If it is meant for that host, set ${setting}.`);
    return undefined;
  }
  if (/^[!-~]+$/.test(key)) return key;
  throw new QuothError(
    "unavailable",
    `${variable} holds a space or another sign that no key has. Set it again.`,
  );
}

/** A service may quote a key back in its complaint. */
export function withoutKeys(message: string): string {
  return Object.keys(OWNERS)
    .flatMap((variable) => valueOf(variable) ?? [])
    .flatMap((key) => [key, encodeURIComponent(key)])
    .reduce((text, key) => text.replaceAll(key, "[key]"), message);
}

export function keysThatAreSet(): string[] {
  return Object.keys(OWNERS).filter(valueOf);
}
