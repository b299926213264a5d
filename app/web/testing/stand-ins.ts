import { once } from "node:events";
import { createServer, request as forward } from "node:http";

async function listen(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    stop: () => server.close().closeAllConnections(),
  };
}

/** A reverse proxy that serves `target` under `/team/quoth/`, and nothing elsewhere. */
export async function subPathProxy(target) {
  const proxy = await listen((request, response) => {
    const { url, method, headers } = request;
    if (!url.startsWith("/team/quoth/")) return response.writeHead(404).end();
    const onward = forward(target + url.slice("/team/quoth/".length), { method, headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    );
    request.pipe(onward.on("error", () => response.destroy()));
  });
  return { ...proxy, url: `${proxy.url}team/quoth/` };
}

/** Stands for a paid model that speaks OpenAI's protocol. It says `script.text`, and with `script.hangs` never ends. */
export async function scriptedModel() {
  const script = { text: "", hangs: false };
  const server = await listen((request, response) => {
    const send = (delta, finish_reason = null) =>
      response.write(
        `data: ${JSON.stringify({ id: "1", choices: [{ index: 0, delta, finish_reason }] })}\n\n`,
      );
    request.resume();
    response.writeHead(200, { "Content-Type": "text/event-stream" });
    send({ role: "assistant", content: script.text });
    if (script.hangs) return;
    send({}, "stop");
    response.end("data: [DONE]\n\n");
  });
  return { ...server, script };
}
