import { createRoute, z } from "@hono/zod-openapi";
import { QuothError } from "../../../core/errors.ts";
import { limitBody, requireFullToken } from "../access/guards.ts";
import type { App } from "../http/context.ts";
import { type Failure, failureOf, failureReply } from "../http/failures.ts";
import { AT_ONCE, MAX_UPLOAD_BYTES, MAX_WAITING } from "../http/limits.ts";
import { createQueue } from "../http/queue.ts";
import type { Service } from "../service/service.ts";
import { listedDocument, toListed } from "./documents.ts";
import { failures, json } from "./schemas.ts";
import { readUploadForm } from "./upload-form.ts";

const uploaded = z.object({
  documents: z.array(listedDocument),
  errors: z.array(z.object({ source: z.string(), code: z.string(), message: z.string() })),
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
    await service.own.change(async (background) => {
      for (const file of files) {
        c.var.signal.throwIfAborted();
        const source = file.name.split(/[/\\]/).at(-1) ?? "";
        try {
          if (documents.some((made) => made.source === source))
            throw new QuothError(
              "bad_file",
              `Two files are named ${source}. Rename one, and upload it again.`,
            );
          const bytes = new Uint8Array(await file.arrayBuffer());
          documents.push(toListed(await background.upload(source, bytes, options)));
        } catch (error) {
          errors.push({ source, ...failureOf(c, error) });
        }
      }
    });
    const [first] = errors;
    if (!first || documents.length > 0) return c.json({ documents, errors });
    return failureReply(c, { code: first.code, message: first.message }, { documents, errors });
  });
}
