import { z } from "@hono/zod-openapi";
import type { ClientRequest } from "../chat-clients/reply.ts";
import { MAX_MESSAGE_PARTS } from "../http/limits.ts";
import { json } from "./schemas.ts";

export const MODEL = "quoth";

export const inSeconds = (): number => Math.floor(Date.now() / 1000);

export const content = z
  .union([
    z.string(),
    z.array(z.object({ type: z.string(), text: z.string().optional() })).max(MAX_MESSAGE_PARTS),
  ])
  .nullish();

/** Any value is taken, since a question is answered whatever these say. */
export const forSideRequests = z
  .unknown()
  .optional()
  .describe("Read only in a side request, such as for a title.");

/** The fields that both protocols have. */
export const sharedFields = {
  model: z.string().nullish().describe("Any name is taken."),
  stream: z.boolean().nullish(),
  tools: forSideRequests,
  tool_choice: forSideRequests,
};

const failure = json(
  z.object({ error: z.object({ message: z.string(), type: z.string(), param: z.null(), code: z.string() }) }),
  "An error in OpenAI's shape.",
);
export const failures = { "4XX": failure, "5XX": failure };

export const jsonOrEvents = {
  "application/json": { schema: { type: "object" } },
  "text/event-stream": { schema: { type: "string" } },
} as const;

const flatTool = z.object({ name: z.string(), parameters: z.unknown().optional() });
/** Chat completions wrap a function in a field of that name, and responses do not. */
const tool = z.union([flatTool, z.object({ function: flatTool }).transform((wrapped) => wrapped.function)]);

/** The function that the request names, or its first if any call is required. */
export function forcedTool(request: { tools?: unknown; tool_choice?: unknown }): ClientRequest["tool"] {
  const tools = [request.tools].flat().flatMap((one) => tool.safeParse(one).data ?? []);
  const chosen = tool.safeParse(request.tool_choice).data?.name;
  return request.tool_choice === "required" ? tools[0] : tools.find(({ name }) => name === chosen);
}
