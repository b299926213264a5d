import { QuothError } from "../../core/errors.ts";
import { isLoopback } from "../../ingest/sources/address.ts";

const PROXY_VARIABLES = ["HTTPS_PROXY", "HTTP_PROXY", "https_proxy", "http_proxy"];

/** The way to a model's server. */
export interface Transport {
  fetch(url: string, request: RequestInit & { headers: [string, string][] }): Promise<Response>;
  mayUseProxy: boolean;
}

/** Node's own fetch ignores HTTPS_PROXY. A server on this machine is called directly, since a proxy would look on its own. */
export async function openTransport(url: string): Promise<Transport> {
  if (isLoopback(new URL(url)) || !PROXY_VARIABLES.some((name) => process.env[name]))
    return { fetch: (target, request) => fetch(target, request), mayUseProxy: false };
  const undici = await import("undici");
  try {
    const dispatcher = new undici.EnvHttpProxyAgent();
    const send = undici.fetch as unknown as (target: string, request: object) => Promise<Response>;
    return { fetch: (target, request) => send(target, { ...request, dispatcher }), mayUseProxy: true };
  } catch {
    // The error would repeat the address, which may hold a password.
    throw new QuothError(
      "invalid_request",
      "HTTPS_PROXY or HTTP_PROXY is not a URL. Write it like http://proxy.example.com:8080.",
    );
  }
}
