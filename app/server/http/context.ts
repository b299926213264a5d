import type { HttpBindings } from "@hono/node-server";
import type { OpenAPIHono } from "@hono/zod-openapi";
import type { Context } from "hono";

export interface Env {
  Bindings: HttpBindings;
  Variables: {
    /** Aborted when the client leaves. */
    signal: AbortSignal;
    canWrite: boolean;
    /** What the request's log line says beyond the method, path, status and time. */
    noted: { question?: string; error?: string };
    /** A message as a client may see it. */
    withoutPaths(message: string): string;
  };
}

export type App = OpenAPIHono<Env>;
export type RequestContext = Context<Env>;
