import { createRoute, z } from "@hono/zod-openapi";
import { loadPage } from "../../../ingest/pipeline/pages.ts";
import type { Store } from "../../../index/store/store.ts";
import type { CutEdit } from "../../../ingest/flattened/cuts.ts";
import { requireFullToken } from "../access/guards.ts";
import type { App } from "../http/context.ts";
import type { Service } from "../service/service.ts";
import { failures, id, json, jsonBody, readJson, role } from "./schemas.ts";

const line = z.int().min(1);
const edit = z.discriminatedUnion("action", [
  z.object({ action: z.literal("split"), line, role: role.optional() }),
  z.object({ action: z.literal("join"), line }),
  z.object({ action: z.literal("role"), line, role }),
]) satisfies z.ZodType<CutEdit>;

const cuts = z
  .object({
    source: z.string(),
    lines: z.array(z.string()),
    posts: z.array(z.object({ role, startLine: line, endLine: line, doubtful: z.boolean().optional() })),
    corrected: z.boolean(),
  })
  .openapi("Cuts");

const params = z.object({ id });
const shared = {
  path: "/api/documents/{id}/cuts",
  responses: { 200: json(cuts, "The page's lines, and the posts that they are cut into."), ...failures },
} as const;

const show = createRoute({
  ...shared,
  method: "get",
  summary: "Show a flattened page's cuts",
  request: { params },
});
const correct = createRoute({
  ...shared,
  method: "post",
  summary: "Split or join posts, or change a role",
  middleware: [requireFullToken, readJson],
  request: { params, body: jsonBody(edit) },
});
const reset = createRoute({
  ...shared,
  method: "delete",
  summary: "Forget a page's corrections",
  middleware: requireFullToken,
  request: { params },
});

async function cutsOfPage(store: Store, documentId: string): Promise<z.infer<typeof cuts>> {
  const { document, text, threads, corrected } = await loadPage(store, documentId);
  const posts = threads
    .flatMap(({ question, answers }) => [
      { ...question, role: "question" as const },
      ...answers.map((answer) => ({ ...answer, role: "answer" as const })),
    ])
    .flatMap(({ role, startLine, endLine, doubtful }) =>
      startLine && endLine ? [{ role, startLine, endLine, doubtful }] : [],
    );
  return { source: document.source, lines: text.replace(/\n$/, "").split("\n"), posts, corrected };
}

export function addCutRoutes(app: App, { service }: { service: Service }): void {
  async function apply(documentId: string, edits: CutEdit[] | "reset"): Promise<z.infer<typeof cuts>> {
    await service.changeDocument(documentId, (background) => background.correct(documentId, edits));
    return cutsOfPage(service.own.store, documentId);
  }

  app.openapi(show, async (c) =>
    c.json(await cutsOfPage((await service.current()).store, c.req.valid("param").id), 200),
  );
  app.openapi(correct, async (c) => c.json(await apply(c.req.valid("param").id, [c.req.valid("json")]), 200));
  app.openapi(reset, async (c) => c.json(await apply(c.req.valid("param").id, "reset"), 200));
}
