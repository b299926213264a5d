import { createRoute, z } from "@hono/zod-openapi";
import { QuothError } from "../../../core/errors.ts";
import type { UploadReport } from "../../../ingest/pipeline/upload.ts";
import type { FieldChoice } from "../../../ingest/readers/records/chosen-fields.ts";
import { limitBody, requireFullToken } from "../access/guards.ts";
import type { App } from "../http/context.ts";
import { type Failure, failureOf, failureReply } from "../http/failures.ts";
import { AT_ONCE, MAX_UPLOAD_BYTES, MAX_WAITING } from "../http/limits.ts";
import { createQueue } from "../http/queue.ts";
import type { Service } from "../service/service.ts";
import { listedDocument, toListed } from "./documents.ts";
import { failures, json } from "./schemas.ts";
import { readUploadForm } from "./upload-form.ts";

const choice = z
  .object({
    fields: z.array(z.object({ name: z.string(), example: z.string() })),
    question: z.string().optional(),
    answer: z.string().optional(),
  })
  .describe(
    "The file's fields and the likeliest reading. Send it again with `fields` to settle it.",
  ) satisfies z.ZodType<FieldChoice>;

const uploaded = z.object({
  documents: z.array(listedDocument),
  errors: z.array(
    z.object({ source: z.string(), code: z.string(), message: z.string(), choice: choice.optional() }),
  ),
  passedOver: z
    .array(z.object({ source: z.string(), reason: z.string() }))
    .optional()
    .describe("The files of other kinds in an archive, if there are any."),
});

const upload = createRoute({
  method: "post",
  path: "/api/documents",
  summary: "Upload documents",
  request: {
    body: {
      required: true,
      content: {
        "multipart/form-data": {
          schema: {
            type: "object",
            required: ["file"],
            properties: {
              file: { type: "array", items: { type: "string", format: "binary" } },
              encoding: { type: "string", description: "The code page of files that do not mark theirs." },
              site: { type: "string", description: "The Stack Exchange site that a dump came from." },
              fields: {
                type: "string",
                description: "Which fields hold what: question=Summary,answer=Comment.",
              },
            },
          },
        },
      },
    },
  },
  responses: { 200: json(uploaded, "At least one file was read."), ...failures },
});

export function addUploadRoute(app: App, { service }: { service: Service }): void {
  const queue = createQueue({ atOnce: AT_ONCE.uploads, maxWaiting: MAX_WAITING });

  app.post(upload.path, requireFullToken);
  // The turn comes before the body is read, so that waiting uploads take no memory.
  app.post(upload.path, (c, next) => queue(c.var.signal, next));
  app.post(upload.path, limitBody(MAX_UPLOAD_BYTES, "Send the files one by one, or use quoth ingest."));
  app.openAPIRegistry.registerPath(upload);
  app.post(upload.path, async (c) => {
    const { files, options } = await readUploadForm(c.req.raw);
    const documents: z.infer<typeof listedDocument>[] = [];
    const errors: (Failure & { source: string })[] = [];
    const passedOver: UploadReport["passedOver"] = [];
    const received = new Set<string>();
    await service.own.change(async (background) => {
      for (const file of files) {
        c.var.signal.throwIfAborted();
        const source = file.name.split(/[/\\]/).at(-1) ?? "";
        try {
          if (received.has(source))
            throw new QuothError(
              "bad_file",
              `Two files are named ${source}. Rename one, and upload it again.`,
            );
          const report = await background.upload(source, file.bytes, options);
          if (report.documents.length > 0) received.add(source);
          for (const document of report.documents) documents.push(toListed(document));
          for (const other of report.passedOver) passedOver.push(other);
          for (const { source, code, message, details } of report.failed)
            errors.push({ source, ...failureOf(c, new QuothError(code, message)), ...details });
        } catch (error) {
          errors.push({ source, ...failureOf(c, error) });
        }
      }
    });
    const [first] = errors;
    const reply = { documents, errors, ...(passedOver.length > 0 && { passedOver }) };
    if (!first || documents.length > 0) return c.json(reply);
    return failureReply(c, { code: first.code, message: first.message }, reply);
  });
}
