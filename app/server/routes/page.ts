import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { accepts } from "hono/accepts";
import { getMimeType } from "hono/utils/mime";
import type { App, RequestContext } from "../http/context.ts";

type Bytes = Uint8Array<ArrayBuffer>;

/** Serves the built page from `folder`. Each file is read and packed once. */
export function addPageRoutes(app: App, folder: string): void {
  const files = new Map<string, { plain: Bytes; packed: Bytes }>();

  async function send(c: RequestContext, name: string, caching: string): Promise<Response> {
    let file = files.get(name);
    if (!file) {
      const plain = await readFile(join(folder, name)).catch(() => undefined);
      if (!plain) return c.notFound();
      files.set(name, (file = { plain, packed: await promisify(gzip)(plain, { level: 9 }) }));
    }
    const isPacked = accepts(c, { header: "Accept-Encoding", supports: ["gzip"], default: "" }) === "gzip";
    if (isPacked) c.header("Content-Encoding", "gzip");
    c.header("Vary", "Accept-Encoding", { append: true });
    return c.body(isPacked ? file.packed : file.plain, 200, {
      "Content-Type": getMimeType(name) ?? "application/octet-stream",
      "Cache-Control": caching,
    });
  }

  app.get("/", (c) => send(c, "index.html", "no-cache"));
  // An asset's name holds the hash of its content. The pattern leaves no way to name another folder.
  app.get("/assets/:name{\\w[\\w.-]*}", (c) =>
    send(c, `assets/${c.req.param("name")}`, "public, max-age=31536000, immutable"),
  );
}
