import { createHash, timingSafeEqual } from "node:crypto";
import type { MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import { cors } from "hono/cors";
import { secureHeaders } from "hono/secure-headers";
import { QuothError } from "../../../core/errors.ts";
import { inMegabytes } from "../../../ingest/files/limits.ts";
import type { Env } from "../http/context.ts";
import { Rejection } from "../http/failures.ts";
import type { AccessRules } from "./access-rules.ts";

type Guard = MiddlewareHandler<Env>;

const SELF = ["'self'"];
const NONE = ["'none'"];

export const browserPolicy = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: SELF,
    imgSrc: [...SELF, "data:"],
    objectSrc: NONE,
    baseUri: NONE,
    formAction: SELF,
    frameAncestors: NONE,
  },
  xFrameOptions: "DENY",
  // Whether a name is to be HTTPS for ever is for the proxy that holds its certificate to say.
  strictTransportSecurity: false,
});

export function refuseStrangers(rules: AccessRules): Guard {
  const allowNamedOrigins = cors({
    origin: rules.origins,
    allowMethods: ["GET", "POST", "DELETE"],
    exposeHeaders: ["Retry-After"],
    maxAge: 600,
  });
  return (c, next) => {
    const [host = "", origin] = [c.req.header("Host"), c.req.header("Origin")];
    if (!rules.allowsHost(host))
      throw new Rejection("forbidden", "Quoth is not served under this name. Allow it with --allow-host.");
    if (origin !== undefined && !rules.allowsOrigin(origin, host))
      throw new Rejection(
        "forbidden",
        "Pages of that site may not call Quoth. Allow it with --allow-origin.",
      );
    return rules.origins.length > 0 ? allowNamedOrigins(c, next) : next();
  };
}

/** Hashes are compared, so that the time tells nothing of the token's length either. */
function isToken(given: string, token: string | undefined): boolean {
  const hash = (text: string): Buffer => createHash("sha256").update(text).digest();
  return token !== undefined && timingSafeEqual(hash(given), hash(token));
}

export function requireToken({ token, readToken }: AccessRules): Guard {
  return (c, next) => {
    const given = /^Bearer +(\S+)$/i.exec(c.req.header("Authorization") ?? "")?.[1] ?? "";
    const [writes, reads] = [isToken(given, token), isToken(given, readToken)];
    const isOpen = token === undefined && readToken === undefined;
    if (!isOpen && !writes && !reads)
      throw new Rejection("unauthorized", "The token is missing or wrong. Send Authorization: Bearer TOKEN.");
    c.set("canWrite", isOpen || writes);
    return next();
  };
}

export const requireFullToken: Guard = (c, next) => {
  if (!c.var.canWrite)
    throw new Rejection("forbidden", "This token is read-only. Use the full token for this.");
  return next();
};

export function limitBody(maxSize: number, wayOut: string): Guard {
  const limit = bodyLimit({
    maxSize,
    onError() {
      throw new QuothError(
        "too_large",
        `The request is over the limit of ${inMegabytes(maxSize)}. ${wayOut}`,
      );
    },
  });
  return (c, next) => {
    const { url, method, headers, body } = c.req.raw;
    const streamed = { method, headers, body, duplex: "half" };
    // Hono copies a request whose length is not declared, and only a real Request can be copied, not the adapter's.
    if (!headers.has("Content-Length")) c.req.raw = new Request(url, streamed);
    return limit(c, next);
  };
}
