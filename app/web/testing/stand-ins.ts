import { once } from "node:events";
import { createServer, request as forward } from "node:http";

/** A reverse proxy that serves `target` under `/team/quoth/`, and nothing elsewhere. */
export async function subPathProxy(target) {
  const server = createServer((request, response) => {
    const { url, method, headers } = request;
    if (!url.startsWith("/team/quoth/")) return response.writeHead(404).end();
    const onward = forward(target + url.slice("/team/quoth/".length), { method, headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    );
    request.pipe(onward.on("error", () => response.destroy()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}/team/quoth/`;
  return { url, stop: () => server.close().closeAllConnections() };
}
