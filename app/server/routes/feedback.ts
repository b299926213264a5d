import { randomUUID } from "node:crypto";
import { createRoute, z } from "@hono/zod-openapi";
import { MAX_HITS } from "../../../answer/limits.ts";
import { QuothError } from "../../../core/errors.ts";
import type { Store } from "../../../index/store/store.ts";
import { requireFullToken } from "../access/guards.ts";
import type { App } from "../http/context.ts";
import { MAX_FEEDBACK, MAX_WAITING } from "../http/limits.ts";
import { createQueue } from "../http/queue.ts";
import { type Feedback, feedbackQuestions, citedPostsOf } from "../service/feedback.ts";
import type { Service } from "../service/service.ts";
import { failures, id, json, jsonBody, question, readJson } from "./schemas.ts";

const verdict = z
  .object({
    id: id.optional().describe("Replaces the verdict with this id."),
    question,
    after: question.optional().describe("The question asked just before, in the same chat."),
    verdict: z.enum(["right", "wrong"]),
    found: z.boolean(),
    postIds: z.array(id).max(MAX_HITS).describe("The cited posts, best first."),
  })
  .refine(({ found, postIds }) => !found || postIds.length > 0, {
    path: ["postIds"],
    message: "Name the posts that the answer cited",
  });

const give = createRoute({
  method: "post",
  path: "/api/feedback",
  summary: "Say that an answer was right or wrong",
  middleware: readJson,
  request: { body: jsonBody(verdict) },
  responses: { 200: json(z.object({ id: z.string() }), "Kept."), ...failures },
});

const withdraw = createRoute({
  method: "delete",
  path: "/api/feedback/{id}",
  summary: "Take a verdict back",
  request: { params: z.object({ id }) },
  responses: { 204: { description: "No verdict has this id now." }, ...failures },
});

const questions = createRoute({
  method: "get",
  path: "/api/feedback/questions",
  summary: "Export the verdicts as eval questions",
  responses: {
    200: {
      description: "One question a line.",
      content: { "application/x-ndjson": { schema: { type: "string" } } },
    },
    ...failures,
  },
});

export function addFeedbackRoutes(app: App, { service }: { service: Service }): void {
  const queue = createQueue({ atOnce: 1, maxWaiting: MAX_WAITING });
  /** Never below this server's share of the true count, which is read only at first and at the limit. */
  const counts = new WeakMap<Store, number>();

  async function checkRoom(store: Store, feedbackId: string): Promise<void> {
    const count = counts.get(store) ?? MAX_FEEDBACK;
    if (count < MAX_FEEDBACK) return void counts.set(store, count + 1);
    const others = (await store.records("feedback")).filter((record) => record.id !== feedbackId).length;
    counts.set(store, others + 1);
    if (others >= MAX_FEEDBACK) {
      throw new QuothError(
        "too_large",
        `The store holds ${MAX_FEEDBACK} verdicts, which is the limit. Export them with quoth feedback, and delete some.`,
      );
    }
  }

  app.openapi(give, (c) =>
    queue(c.var.signal, async () => {
      const { id = randomUUID(), question, after, verdict, found, postIds } = c.req.valid("json");
      const { store, background } = await service.current();
      const cited = found ? await citedPostsOf(store, postIds) : [];
      const feedback: Feedback = { id, time: new Date().toISOString(), question, after, verdict, cited };
      await checkRoom(store, id);
      await background.putRecord("feedback", feedback);
      return c.json({ id }, 200);
    }),
  );

  app.openapi(withdraw, (c) =>
    queue(c.var.signal, async () => {
      await (await service.current()).background.removeRecord("feedback", c.req.valid("param").id);
      return c.body(null, 204);
    }),
  );

  app.openAPIRegistry.registerPath(questions);
  // These are other people's questions, so the read-only token does not get them.
  app.get(questions.path, requireFullToken, async (c) => {
    const exported = await feedbackQuestions((await service.current()).store);
    return c.body(exported.map((one) => `${JSON.stringify(one)}\n`).join(""), 200, {
      "Content-Type": "application/x-ndjson; charset=utf-8",
      "Content-Disposition": 'attachment; filename="questions.jsonl"',
    });
  });
}
