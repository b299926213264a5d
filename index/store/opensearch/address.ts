import { readFileSync } from "node:fs";
import { codeOf, QuothError } from "../../../core/errors.ts";

export interface ClusterSettings {
  /** `http(s)://HOST:PORT/INDEX`, which may hold a user and a password. */
  url: string;
  /** The addresses of further nodes. */
  nodes?: string[];
  user?: string;
  password?: string;
  /** A PEM file. */
  ca?: string;
  /** These two apply when the index is made. */
  shards?: number;
  replicas?: number;
}

export interface ClusterAddress {
  /** Without credentials. */
  nodes: string[];
  index: string;
  auth?: { username: string; password: string };
  ca?: string;
}

// No message here repeats an address, since it may hold a password.
function wrongUsage(message: string): QuothError {
  return new QuothError("invalid_request", message);
}

function parseUrl(text: string, usage: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.search && !url.hash && !url.pathname.includes("@"))
    return url;
  throw wrongUsage(`${usage} Give a password with QUOTH_STORE_PASSWORD.`);
}

/** A `%` that opens no escape stands for itself. */
function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function readCertificates(path: string): string {
  let text: string;
  try {
    text = readFileSync(path, "utf8");
  } catch (error) {
    throw wrongUsage(`Cannot read the file of --store-ca (${codeOf(error)}). Check its path.`);
  }
  if (text.includes("-----BEGIN CERTIFICATE-----")) return text;
  throw wrongUsage("The file of --store-ca holds no certificate. Give it one in PEM form.");
}

export function parseAddress(settings: ClusterSettings): ClusterAddress {
  const url = parseUrl(settings.url, "Write --store as http(s)://HOST:PORT/INDEX.");
  const folders = url.pathname.split("/").filter(Boolean);
  const index = folders.pop() ?? "";
  if (!/^[a-z0-9][a-z0-9._-]{0,199}$/.test(index)) {
    throw wrongUsage(
      "End --store with the name of an index, in lower-case letters, digits and . _ -, such as http://localhost:9200/quoth.",
    );
  }
  const others = (settings.nodes ?? []).map((node) =>
    parseUrl(node, "Write each of --store-nodes as http(s)://HOST:PORT."),
  );
  if (others.some(({ protocol }) => protocol !== url.protocol))
    throw wrongUsage("--store and --store-nodes mix http and https. Use one of them for all nodes.");
  if (settings.ca !== undefined && url.protocol === "http:")
    throw wrongUsage("--store-ca is for TLS. Begin --store with https://.");

  const username = settings.user ?? unescaped(url.username);
  const password = settings.password ?? unescaped(url.password);
  if (!username !== !password)
    throw wrongUsage("Give the cluster's user and password together: --store-user and QUOTH_STORE_PASSWORD.");
  return {
    // What stands before the index is the path of a proxy, and holds for every node.
    nodes: [...new Set([url, ...others].map(({ origin }) => [origin, ...folders].join("/")))],
    index,
    auth: username ? { username, password } : undefined,
    ca: settings.ca === undefined ? undefined : readCertificates(settings.ca),
  };
}
