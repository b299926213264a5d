import { once } from "node:events";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { createMcpServer } from "../../mcp/mcp-server.ts";
import type { Settings } from "../../quoth.ts";
import { withDocuments } from "../opened.ts";
import { terminalReporter } from "../reporter.ts";
import { stopSignal } from "../stop-signal.ts";

export async function mcp(flags: Settings): Promise<void> {
  // Standard output belongs to the protocol, whatever a library may want to say.
  console.log = console.info = console.debug = console.error;
  await withDocuments(flags, async ({ assistant }) => {
    const { server, whenIdle } = createMcpServer({ assistant, warn: terminalReporter.warn });
    const ended = once(process.stdin, "end");
    await server.connect(new StdioServerTransport());
    // A script may close the input as soon as it has written its requests.
    await Promise.race([ended.then(whenIdle), stopSignal()]);
    await server.close();
  });
}
