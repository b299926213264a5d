import { createHash } from "node:crypto";
import { html, iso, latestFirst, startServer } from "./server.ts";

export const sitemap = (entries) => ({
  status: 200,
  headers: { "content-type": "application/xml" },
  body: `<?xml version="1.0"?><urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">${entries
    .map(([url, lastmod]) => `<url><loc>${url}</loc>${lastmod ? `<lastmod>${lastmod}</lastmod>` : ""}</url>`)
    .join("")}</urlset>`,
});

/** Serves the replies that `pageAt` gives, with ETags. A string is a web page. */
export function startPages(pageAt) {
  return startServer((request) => {
    const page = pageAt(request) ?? html("<p>Not found", 404);
    const reply = typeof page === "string" ? html(page) : page;
    if (reply.status !== 200) return reply;
    const etag = `"${createHash("md5").update(reply.body).digest("hex")}"`;
    return request.headers["if-none-match"] === etag
      ? { status: 304 }
      : { ...reply, headers: { ...reply.headers, etag } };
  });
}

/** A help site under `/help/`, with a page for each thread and a sitemap. It has no page at `/help/` itself. */
export async function startSite(threads) {
  const service = await startPages(({ path }) => {
    if (path === "/sitemap.xml")
      return sitemap(
        latestFirst(threads).map(({ id, time }) => [`${service.origin}/help/${id}/`, iso(time)]),
      );
    const thread = threads.find(({ id }) => path === `/help/${id}/`);
    const answers = thread?.answers.map(({ body }) => `<p>${body}</p>`).join("");
    return thread && `<!-- ${thread.id} --><main><h2 id="why">${thread.title}</h2>${answers}</main>`;
  });
  return Object.assign(service, {
    address: `${service.origin}/help/`,
    linkTo: (id) => `${service.origin}/help/${id}/#why`,
    linkToAnswer: (id) => service.linkTo(id),
  });
}
