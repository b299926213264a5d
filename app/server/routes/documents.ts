import { createRoute, z } from "@hono/zod-openapi";
import { TEXT_FORMAT } from "../../../ingest/pipeline/ingest-file.ts";
import type { Store, StoredDocument } from "../../../index/store/store.ts";
import { isAddress } from "../../../ingest/sources/address.ts";
import { requireFullToken } from "../access/guards.ts";
import type { App } from "../http/context.ts";
import { MAX_PAGE } from "../http/limits.ts";
import type { Service } from "../service/service.ts";
import { failures, id, json } from "./schemas.ts";

export const listedDocument = z
  .object({
    id: z.string(),
    source: z.string(),
    title: z.string().optional().describe("In the list, of a fetched document that is one thread."),
    threads: z.int(),
    answers: z.int(),
    sections: z
      .int()
      .describe("How many of its threads are sections. Each counts as a thread with one answer."),
    format: z.string(),
    uploaded: z.boolean(),
    correctable: z.boolean().describe("It is a flattened page, with cuts."),
    warnings: z
      .array(z.string())
      .optional()
      .describe("What deserved a look when it was read, if anything did."),
    fields: z.string().optional().describe("The fields that were chosen for it."),
  })
  .openapi("Document");

export function toListed(document: StoredDocument): z.infer<typeof listedDocument> {
  const { id, source, threads, answers, sections, format, path, fields } = document;
  const correctable = format === TEXT_FORMAT && sections < threads;
  const warnings = document.warnings?.length ? document.warnings : undefined;
  return {
    id,
    source,
    threads,
    answers,
    sections,
    format,
    uploaded: path === undefined,
    correctable,
    warnings,
    fields,
  };
}

/** Nobody chose the name of a fetched thread, such as `topic-12.json`. */
async function titleOf(
  store: Store,
  { id, path = "", threads }: StoredDocument,
): Promise<string | undefined> {
  if (threads !== 1 || !isAddress(path)) return undefined;
  for await (const { thread } of store.threadsOf(id)) return thread.title;
}

const list = createRoute({
  method: "get",
  path: "/api/documents",
  summary: "List documents",
  request: {
    query: z.object({
      offset: z.coerce.number().int().min(0).default(0),
      limit: z.coerce.number().int().min(1).max(MAX_PAGE).default(100),
    }),
  },
  responses: {
    200: json(z.object({ documents: z.array(listedDocument), total: z.int() }), "In order of source."),
    ...failures,
  },
});

const remove = createRoute({
  method: "delete",
  path: "/api/documents/{id}",
  summary: "Take a document out of the store",
  middleware: requireFullToken,
  request: { params: z.object({ id }) },
  responses: { 204: { description: "Removed. A file on the disk is left as it is." }, ...failures },
});

export function addDocumentRoutes(app: App, { service }: { service: Service }): void {
  app.openapi(list, async (c) => {
    const { store } = await service.current();
    const [page, totals] = await Promise.all([store.documents(c.req.valid("query")), store.totals()]);
    const documents = [];
    for (const document of page)
      documents.push({ ...toListed(document), title: await titleOf(store, document) });
    return c.json({ documents, total: totals.documents }, 200);
  });

  app.openapi(remove, async (c) => {
    const { id } = c.req.valid("param");
    await service.changeDocument(id, (background) => background.remove(id));
    return c.body(null, 204);
  });
}
