import { OpenAPIHono } from "@hono/zod-openapi";
import { QuothError } from "../../core/errors.ts";
import { packagePath } from "../../core/package-path.ts";
import { quothVersion } from "../../core/version.ts";
import type { AccessRules } from "./access/access-rules.ts";
import { browserPolicy, refuseStrangers, requireToken } from "./access/guards.ts";
import type { App, Env } from "./http/context.ts";
import { failureOf, failureReply } from "./http/failures.ts";
import { followRequests, type LogEntry } from "./http/request-log.ts";
import { addAskingRoutes } from "./routes/asking.ts";
import { addCutRoutes } from "./routes/cuts.ts";
import { addDocumentRoutes } from "./routes/documents.ts";
import { addFeedbackRoutes } from "./routes/feedback.ts";
import { addOpenAiRoutes } from "./routes/openai.ts";
import { addPageRoutes } from "./routes/page.ts";
import { addResponsesRoute } from "./routes/responses.ts";
import { addStatusRoutes } from "./routes/status.ts";
import { addUploadRoute } from "./routes/uploads.ts";
import { createAnswering } from "./service/answering.ts";
import type { Service } from "./service/service.ts";

export interface AppOptions {
  service: Service;
  rules: AccessRules;
  llm?: string;
  /** Aborted when the server starts to stop. */
  stopping: AbortSignal;
  withoutPaths(message: string): string;
  log(entry: LogEntry): void;
  logQuestions?: boolean;
}

function addDescription(app: App): void {
  app.openAPIRegistry.registerComponent("securitySchemes", "token", { type: "http", scheme: "bearer" });
  app.doc31("/openapi.json", {
    openapi: "3.1.0",
    info: { title: "Quoth", version: quothVersion(), license: { name: "MIT" } },
    // The empty one: a server may run without a token.
    security: [{ token: [] }, {}],
  });
}

export function createApp(options: AppOptions): App {
  const app = new OpenAPIHono<Env>({
    defaultHook(result) {
      const issue = result.success ? undefined : result.error.issues[0];
      if (issue)
        throw new QuothError("invalid_request", `${issue.path.join(".") || "body"}: ${issue.message}.`);
    },
  });
  app.onError((error, c) => failureReply(c, failureOf(c, error)));
  app.notFound((c) =>
    failureReply(c, {
      code: "not_found",
      message: "No route has this method and path. /openapi.json lists them.",
    }),
  );

  app.use(followRequests(options), async (c, next) => {
    c.set("withoutPaths", options.withoutPaths);
    await next();
    if (!c.res.headers.has("Cache-Control")) c.res.headers.set("Cache-Control", "no-store");
  });
  app.use(browserPolicy, refuseStrangers(options.rules));
  for (const guarded of ["/api/*", "/v1/*"]) app.use(guarded, requireToken(options.rules));

  const parts = { ...options, answering: createAnswering(options) };
  addAskingRoutes(app, parts);
  addStatusRoutes(app, parts);
  addDocumentRoutes(app, parts);
  addUploadRoute(app, parts);
  addCutRoutes(app, parts);
  addFeedbackRoutes(app, parts);
  addOpenAiRoutes(app, parts);
  addResponsesRoute(app, parts);
  addDescription(app);
  addPageRoutes(app, packagePath("dist", "web"));
  return app;
}
