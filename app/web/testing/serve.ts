import { startServer } from "../../../eval/bench/server-process.ts";

/** Runs the built `quoth serve`. Its `url` is that of the page, with the closing slash. */
export async function serve(...parameters) {
  const server = await startServer(["--threads", "1", ...parameters]);
  return { ...server, url: `${server.url}/` };
}
