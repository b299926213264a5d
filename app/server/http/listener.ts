import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { codeOf, messageOf, QuothError } from "../../../core/errors.ts";

/** Longer than proxies keep an idle connection, so that they never send on one that is being closed. */
const KEEP_ALIVE_MS = 75_000;
/** An upload may wait for its turn before its body is read. */
const REQUEST_MS = 30 * 60_000;
const STOP_WAIT_MS = 25_000;
const STOP_POLL_MS = 50;

export interface Listener {
  url: string;
  /** Requests that came before this call have waited for it. */
  answerWith(handler: RequestListener): void;
  /** Takes no new connection, and waits for the open requests. */
  close(): Promise<void>;
}

function explain(error: unknown, host: string, port: number): QuothError {
  const code = codeOf(error);
  const message =
    code === "EADDRINUSE"
      ? `Port ${port} is in use. Stop what is using it, or choose another with --port.`
      : code === "EACCES"
        ? `Port ${port} needs more rights than Quoth has. Choose one above 1023 with --port.`
        : `Cannot listen on ${host} (${code ?? messageOf(error)}). Give --host an address of this machine.`;
  return new QuothError("unavailable", message, { cause: error });
}

export async function listen({ host, port }: { host: string; port: number }): Promise<Listener> {
  let answerWith: Listener["answerWith"] = () => {};
  const handler = new Promise<RequestListener>((resolve) => (answerWith = resolve));
  let openRequests = 0;
  const server = createServer(
    { keepAliveTimeout: KEEP_ALIVE_MS, requestTimeout: REQUEST_MS },
    (request, reply) => {
      openRequests++;
      reply.once("close", () => openRequests--);
      if (!server.listening) reply.setHeader("Connection", "close");
      void handler.then((handle) => handle(request, reply));
    },
  );
  await once(server.listen(port, host), "listening").catch((error: unknown) => {
    throw explain(error, host, port);
  });
  const name = /^(0\.0\.0\.0|::)$/.test(host) ? "localhost" : isIPv6(host) ? `[${host}]` : host;

  return {
    url: `http://${name}:${(server.address() as AddressInfo).port}`,
    answerWith,
    async close() {
      const deadline = Date.now() + STOP_WAIT_MS;
      // Node would also wait for connections that are kept alive, or that a browser opened just in case.
      const poll = setInterval(() => {
        if (openRequests === 0 || Date.now() > deadline) server.closeAllConnections();
      }, STOP_POLL_MS);
      await new Promise((closed) => server.close(closed));
      clearInterval(poll);
    },
  };
}
