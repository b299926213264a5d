import { createRoute, z } from "@hono/zod-openapi";
import { languagesOf, mismatchOf } from "../../../ingest/pipeline/languages.ts";
import { listSources } from "../../../ingest/pipeline/sources.ts";
import { SOURCE_KINDS } from "../../../ingest/sources/address.ts";
import type { App } from "../http/context.ts";
import { notReady } from "../service/answering.ts";
import type { Service } from "../service/service.ts";
import { createSuggester } from "../service/suggestions.ts";
import { failure, failures, json } from "./schemas.ts";

const TAGS_LISTED = 200;
const PROBLEMS_LISTED = 100;

const health = createRoute({
  method: "get",
  path: "/healthz",
  summary: "Say whether questions can be answered",
  security: [],
  responses: {
    200: json(z.object({ status: z.literal("ok") }), "All that was given at start is embedded."),
    503: json(failure, "Quoth is still loading, or its store cannot be reached."),
  },
});

const progress = z.object({
  task: z.enum(["download", "ingest"]),
  done: z.number(),
  total: z.number(),
  subject: z.string(),
  stage: z
    .object({
      name: z.enum(["text", "titles", "posts"]),
      share: z.number(),
      secondsLeft: z.number().optional(),
    })
    .optional()
    .describe("Where an ingest is within its stage."),
});

const source = z.object({
  address: z.string(),
  kind: z.enum(SOURCE_KINDS).optional(),
  documents: z.int(),
  syncedAt: z.iso.datetime().optional().describe("When it was last in step."),
  error: z.string().optional().describe("Why its last run failed, if it did."),
});

const status = createRoute({
  method: "get",
  path: "/api/status",
  summary: "Say what is loaded, and what is going on",
  responses: {
    200: json(
      z.object({
        ready: z.boolean().describe("All that was given at start is embedded."),
        searchable: z.boolean().describe("All that was given at start can be searched."),
        samples: z.boolean().describe("The bundled samples are answering."),
        documents: z.int(),
        threads: z.int(),
        answers: z.int(),
        languages: z
          .array(z.object({ language: z.string(), share: z.number() }))
          .describe("Of a sample of the documents, by ISO 639 code. The commonest first."),
        modelWarning: z.string().optional().describe("Set if the model does not suit those languages."),
        llm: z.string().nullable(),
        canWrite: z.boolean().describe("The caller may change documents."),
        activity: progress.nullable(),
        problems: z.array(z.string()).describe("Files that failed at start or under --watch."),
        sources: z.array(source).describe("The addresses that documents are fetched from."),
      }),
      "Given also while Quoth is not ready.",
    ),
    ...failures,
  },
});

const suggestions = createRoute({
  method: "get",
  path: "/api/suggestions",
  summary: "Offer a few questions that the documents answer",
  responses: {
    200: json(z.object({ questions: z.array(z.string()) }), "At most six, and none until Quoth is ready."),
    ...failures,
  },
});

const tags = createRoute({
  method: "get",
  path: "/api/tags",
  summary: "List the commonest tags",
  responses: {
    200: json(
      z.object({ tags: z.array(z.object({ tag: z.string(), threads: z.int() })) }),
      "Commonest first.",
    ),
    ...failures,
  },
});

export function addStatusRoutes(app: App, { service, llm }: { service: Service; llm?: string }): void {
  const suggest = createSuggester();

  app.openapi(health, async (c) => {
    if (!service.state().ready) throw notReady();
    // Throws while the store cannot be reached.
    await service.own.store.totals();
    return c.json({ status: "ok" as const }, 200);
  });

  app.openapi(status, async (c) => {
    // Read first, so that the counts are never older than `ready`.
    const { ready, searchable, activity = null, problems } = service.state();
    const current = await service.current();
    const { documents, threads, answers, models } = await current.store.totals();
    const languages = await languagesOf(current.store);
    return c.json(
      {
        ...{ ready, searchable, samples: current !== service.own, documents, threads, answers },
        ...{ llm: llm ?? null, canWrite: c.var.canWrite, activity },
        ...{ languages, modelWarning: mismatchOf(languages, models[0]) },
        problems: problems.slice(0, PROBLEMS_LISTED).map(c.var.withoutPaths),
        sources: await listSources(service.own.store),
      },
      200,
    );
  });

  app.openapi(suggestions, async (c) =>
    c.json({ questions: service.state().ready ? await suggest(await service.current()) : [] }, 200),
  );

  app.openapi(tags, async (c) =>
    c.json({ tags: await (await service.current()).store.tags(TAGS_LISTED) }, 200),
  );
}
