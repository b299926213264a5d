import { getRequestListener } from "@hono/node-server";
import { type AccessSettings, accessRules } from "./access/access-rules.ts";
import { createPathHider } from "./access/path-hider.ts";
import { type AppOptions, createApp } from "./app.ts";
import { listen } from "./http/listener.ts";
import { openService, type Service, type ServiceOptions } from "./service/service.ts";

export interface ServerOptions
  extends ServiceOptions, AccessSettings, Pick<AppOptions, "log" | "logQuestions"> {
  port: number;
}

export interface Server {
  url: string;
  /** Questions wait for its `start`, unless that takes long. */
  service: Service;
  /** Finishes the open requests, and then closes the store. */
  close(): Promise<void>;
}

/** Takes the port before it opens the store, so that a server that cannot listen leaves nothing behind. */
export async function openServer(options: ServerOptions): Promise<Server> {
  const { settings, paths, log, logQuestions } = options;
  const rules = accessRules(options);
  const listener = await listen(options);
  const service = await openService(options).catch(async (error: unknown) => {
    listener.answerWith((_request, reply) => reply.destroy());
    await listener.close();
    throw error;
  });
  const stopping = new AbortController();
  const app = createApp({
    ...{ service, rules, log, logQuestions, llm: settings.llm, stopping: stopping.signal },
    withoutPaths: createPathHider(
      [...paths, settings.data, settings.models ?? [], settings.model ?? []].flat(),
    ),
  });
  // Language-model clients run in this process too, and expect the real Request and Response.
  listener.answerWith(getRequestListener(app.fetch, { overrideGlobalObjects: false }));

  return {
    url: listener.url,
    service,
    async close() {
      stopping.abort();
      await listener.close();
      await service.close();
    },
  };
}
