import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it, vi } from "vitest";
import { startDiscourse } from "../sources/testing/discourse-server.ts";
import { startGitHub } from "../sources/testing/github-server.ts";
import { HOUR, html, json, makeThreads, redirect, startServer } from "../sources/testing/server.ts";
import { sitemap, startPages, startSite } from "../sources/testing/site-server.ts";
import { startStackExchange } from "../sources/testing/stack-exchange-server.ts";
import { openTestQuoth } from "../../testing/workspace.ts";
import { sourceContract } from "./source.contract.ts";
import { syncSource } from "./sync-source.ts";
import { openFetching } from "./testing/fetching.ts";
import { copyStore } from "./transfer.ts";

const fetching = await openFetching();
const { quoth, sync, threadsOf, linksOf, seen, clock } = fetching;
const at = (service, path) => ({ ...service, address: service.origin + path });
const many = (count, more) =>
  Array.from({ length: count }, () => ({ body: "Descale it with vinegar.", ...more }));
const paths = ({ requests }) => requests.map(({ path }) => path);
const quiet = { warn() {}, progress() {} };

sourceContract(fetching, { kind: "discourse", start: startDiscourse, key: "DISCOURSE_API_KEY" });
sourceContract(fetching, { kind: "github", start: startGitHub, key: "GITHUB_TOKEN", needsKey: true });
sourceContract(fetching, { kind: "stack-exchange", start: startStackExchange, key: "STACKEXCHANGE_KEY" });
sourceContract(fetching, { kind: "site", start: startSite });

describe("a forum", () => {
  it("is read under a path, by category, by tag and by topic", async () => {
    const threads = makeThreads(3);
    Object.assign(threads[0], { category: 5 });
    Object.assign(threads[1], { tags: ["toaster"] });
    const forum = await startDiscourse(threads, { root: "/forum" });
    for (const [path, ids] of [
      ["/forum/latest", [1, 2, 3]],
      ["/forum/c/help/5", [1]],
      ["/forum/c/old-slug/5/l/top", [1]],
      ["/forum/tag/toaster", [2]],
      ["/forum/t/slug/3/2", [3]],
    ]) {
      forum.opensWithTop = path === "/forum/c/help/5";
      expect((await sync(at(forum, path))).failed).toEqual([]);
      expect(await linksOf(at(forum, path))).toEqual(ids.map(forum.linkTo));
    }
  });

  it("gives every post of a long topic, but for whispers and hidden ones", async () => {
    const [thread] = makeThreads(1);
    const secrets = [{ post_type: 4 }, { hidden: true }, { deleted_at: "2024-01-01" }];
    thread.answers = [
      ...many(45),
      ...secrets.map((flags) => ({ body: "Secret", ...flags })),
      { body: "Last." },
    ];
    const forum = await startDiscourse([thread]);
    await sync(forum);
    const [{ posts }] = await threadsOf(forum);
    expect(posts.map(({ text }) => text).slice(45)).toEqual(["Descale it with vinegar.", "Last."]);
    expect(posts.at(-1).url).toBe(forum.linkToAnswer(1, 48));

    forum.intercept = ({ path }) =>
      path.endsWith("/posts.json") ? json({ post_stream: { posts: [] } }) : undefined;
    expect((await sync(forum, { refetch: true })).failed[0].message).toMatch(/broke off/);
    expect((await threadsOf(forum))[0].posts).toEqual(posts);
  });

  it("loses a topic that is made private, unlisted or hidden", async () => {
    const threads = makeThreads(4);
    const forum = await startDiscourse(threads);
    await sync(forum);
    threads[0].archetype = "private_message";
    threads[1].visible = false;
    Object.assign(threads[2], { opening: { hidden: true }, time: threads[2].time + 1 });
    expect(await sync(forum)).toMatchObject({ removed: 3, failed: [] });
    expect(await sync(at(forum, "/t/1"))).toMatchObject({
      added: 0,
      failed: [{ message: expect.stringMatching(/nothing/) }],
    });
  });

  it("puts an old pinned topic in its place, and tells a full last page from a list that broke off", async () => {
    const threads = makeThreads(60);
    threads[0].pinned = true;
    const forum = await startDiscourse(threads);
    await sync(forum, { limit: 1 });
    expect(await linksOf(forum)).toEqual([forum.linkTo(60)]);
    expect(await sync(forum)).toMatchObject({ added: 59, failed: [] });
    forum.intercept = ({ query }) => (query.page === "1" ? forum.emptyList() : undefined);
    const { removed, failed } = await sync(forum);
    expect([removed, failed.at(-1).message]).toEqual([0, expect.stringMatching(/broke off/)]);
  });

  it("goes past a topic that always fails, and asks for it again", async () => {
    const forum = await startDiscourse(makeThreads(3));
    forum.intercept = ({ path }) => (path === "/t/3.json" ? html("", 500) : undefined);
    expect(await sync(forum)).toMatchObject({
      added: 2,
      failed: [{ message: expect.stringMatching(/3\.json.*500/) }],
    });
    expect(paths(forum).filter((path) => path === "/t/3.json")).toHaveLength(4);
    expect(new Set(seen.waits).size).toBe(3);
    forum.intercept = undefined;
    expect(await sync(forum)).toMatchObject({ added: 1, failed: [] });
  });

  it("ends a list that repeats itself", async () => {
    const forum = await startDiscourse(makeThreads(1));
    const page = json({ topic_list: { more_topics_url: "/latest?page=1", topics: [{ id: 1 }] } });
    forum.intercept = (request) => (forum.isListPage(request) ? page : undefined);
    expect((await sync(forum)).failed[0].message).toMatch(/same page again/);
  });

  it.runIf(process.env.QUOTH_TEST_DATA)("gives real topics as their saved files do", async () => {
    const folder = join(process.env.QUOTH_TEST_DATA, "data/formats/discourse");
    const topics = readdirSync(folder).map((name) => JSON.parse(readFileSync(join(folder, name), "utf8")));
    const forum = await startDiscourse(
      topics.map((saved) => ({ id: saved.id, saved, time: Date.parse(saved.last_posted_at) })),
    );
    forum.postsPerPage = 3;
    expect(await sync(forum)).toMatchObject({ added: 6, failed: [] });
    const answers = (await threadsOf(forum)).flatMap(({ posts }) => posts.slice(1));
    expect([answers.length, answers.filter(({ accepted }) => accepted).length]).toEqual([34, 3]);
    expect(answers.filter(({ url, author }) => !author || !url.startsWith(`${forum.origin}/t/`))).toEqual([]);
  });
});

describe("a repository", () => {
  it("gives every comment and reply, but for hidden ones, and no pull request", async () => {
    const threads = makeThreads(4).filter(({ id }) => id !== 3);
    const hidden = { body: "Secret", hidden: true };
    threads[0].answers = [...many(51), hidden, { body: "Last.", replies: [...many(51), hidden] }];
    threads[1].answers = [...many(101), hidden];
    threads[2].isPull = true;
    const hub = await startGitHub(threads, { token: "token", isPrivate: true });
    vi.stubEnv("GITHUB_TOKEN", "token");
    expect(await sync(hub)).toMatchObject({ added: 2, failed: [] });
    const stored = await threadsOf(hub);
    expect(stored.map(({ posts }) => posts.length - 1)).toEqual([103, 101]);
    expect(JSON.stringify(stored)).not.toContain("Secret");
  });

  it("gives its issues with no token, says what discussions need, and keeps those that it has", async () => {
    const hub = await startGitHub(makeThreads(4), { token: "token" });
    const renamed = at(hub, "/acme/old-name");
    expect(await sync(renamed)).toMatchObject({ added: 2, failed: [] });
    expect(seen.warnings).toEqual([expect.stringMatching(/only the issues.*GITHUB_TOKEN/)]);
    vi.stubEnv("GITHUB_TOKEN", "token");
    expect(await sync(renamed)).toMatchObject({ added: 2, unchanged: 2, failed: [] });
    expect(await sync(at(hub, "/acme/kettle/discussions/3"))).toMatchObject({ added: 1, failed: [] });
    vi.stubEnv("GITHUB_TOKEN", "");
    expect(await sync(renamed)).toMatchObject({ removed: 0, unchanged: 4, failed: [] });
  });

  it("stops when its rate limit is spent, and waits out a secondary one", async () => {
    const hub = await startGitHub(makeThreads(8), { token: "token" });
    Object.assign(hub, { remaining: 6, resetAt: clock.now() + HOUR });
    const { added, failed } = await sync(hub);
    expect([added, failed[0].message]).toEqual([
      2,
      expect.stringMatching(/rate limit is spent.*again at .* UTC/),
    ]);
    expect(paths(hub).filter((path) => path.startsWith("/api/"))).toHaveLength(6);

    vi.stubEnv("GITHUB_TOKEN", "token");
    hub.remaining = 5000;
    const limits = [
      json({ message: "You have exceeded a secondary rate limit." }, 403),
      json({ errors: [{ type: "RATE_LIMITED", message: "API rate limit exceeded" }] }),
    ];
    hub.intercept = ({ path }) => (path === "/api/graphql" ? limits.pop() : undefined);
    expect(await sync(hub)).toMatchObject({ added: 6, failed: [] });
    expect(seen.waits.reduce((sum, ms) => sum + ms)).toBeGreaterThan(119_000);
  });
});

describe("a Stack Exchange site", () => {
  it("gives one question with every answer and its licence, or the questions of several tags", async () => {
    const threads = makeThreads(2);
    Object.assign(threads[0], { answers: many(101), tags: ["c++", "c#"] });
    const site = await startStackExchange(threads);
    for (const path of ["/questions/1/slug", "/questions/tagged/c%2b%2b+c%23", "/questions/tagged/c++"]) {
      await sync(at(site, path));
      const [{ posts }, ...others] = await threadsOf(at(site, path));
      expect([posts.length, posts[0].license, posts[101].license, others]).toEqual([
        102,
        "CC BY-SA 4.0",
        "CC BY-SA 3.0",
        [],
      ]);
    }
  });

  it("is read past the last page that a guest may ask for", async () => {
    const site = await startStackExchange(makeThreads(52).map((thread) => ({ ...thread, answers: [] })));
    site.pageSize = 2;
    expect(await sync(site)).toMatchObject({ added: 52, failed: [] });
  });

  it("obeys backoff and the daily quota, and reads gzip that has lost its header", async () => {
    const site = await startStackExchange(makeThreads(2));
    site.backoff = 10;
    expect((await sync(site)).failed).toEqual([]);
    expect(seen.waits).toEqual([expect.closeTo(10_000, -3)]);

    const spent = gzipSync(
      JSON.stringify({
        error_name: "throttle_violation",
        error_message: "more requests available in 7200 seconds",
      }),
    );
    site.intercept = () => (response) => response.writeHead(400).end(spent);
    expect((await sync(site)).failed[0].message).toMatch(
      /daily quota is spent \(STACKEXCHANGE_KEY.*again at/,
    );
    expect(site.requests).toHaveLength(1);

    clock.skip(2 * HOUR);
    Object.assign(site, { intercept: undefined, quota: 2 });
    clock.skip(25 * HOUR - (clock.now() % (24 * HOUR)));
    expect((await sync(site)).failed).toEqual([]);
    expect((await sync(site)).failed[0].message).toMatch(/quota is spent.* 00:00 UTC/);
    expect(site.requests).toEqual([]);
  });
});

describe("a site", () => {
  const page = (text, ...links) =>
    `<main><h1>Kettles</h1><p>Descale it.</p><!-- ${text} --></main><nav>${links.map((link) => `<a href="${link}">More</a>`).join("")}</nav>`;
  async function serve(pages, path = "/help/") {
    const site = await startPages(({ url }) => pages[url.pathname + url.search]);
    return Object.assign(site, { address: site.origin + path });
  }
  const text = (body) => ({ status: 200, headers: { "content-type": "text/plain" }, body });

  it("is crawled on its origin and under its path, as its robots.txt allows", async () => {
    const elsewhere = await startServer(() => html(page("elsewhere")));
    const away = `${elsewhere.origin}/help/`;
    const pages = {
      "/robots.txt": text(
        `User-agent: Quoth\nDisallow: /help/private\nCrawl-delay: 2\nSitemap: ${away}map.xml\nSitemap: /maps.xml`,
      ),
      "/help/": page(
        0,
        away,
        "../shop/",
        "/helpers",
        "private",
        "out",
        "up",
        "a",
        "a/#top",
        "index.html",
        "..%2Fshop/",
        "logo.png",
        "quiet",
        "mailto:a",
      ),
      "/help/out": redirect(away),
      "/help/up": redirect("/shop/"),
      "/help/a": redirect("/help/a/", 301),
      "/help/a/": page(1),
      "/help/quiet": `<meta name="robots" content="noindex">${page(2)}`,
      "/help/unlinked": page(3),
    };
    pages["/help/index.html"] = pages["/help/"];
    const site = await serve(pages);
    pages["/maps.xml"] = html(
      `<sitemapindex><sitemap><loc>${away}map.xml</loc></sitemap><sitemap><loc>${site.origin}/map.xml.gz</loc></sitemap></sitemapindex>`,
    );
    pages["/map.xml.gz"] = html(
      gzipSync(sitemap([[away], [`${site.origin}/shop/`], [`${site.address}unlinked`]]).body),
    );
    const report = await sync(site, { kind: "site" });
    expect(report).toMatchObject({
      failed: [],
      passedOver: [{ reason: expect.stringMatching(/private.*robots\.txt/) }],
    });
    expect(await linksOf(site)).toEqual(["", "a/", "unlinked"].map((path) => site.address + path));
    expect(elsewhere.requests).toEqual([]);
    expect(paths(site).filter((path) => /shop|helpers|private|logo/.test(path))).toEqual([]);
    expect(seen.waits.filter((ms) => ms > 1000)).toHaveLength(site.requests.length - 1);
  });

  it("links each question to its heading, in the page's own encoding", async () => {
    const faq = `<main><h1>FAQ</h1><h2 id="one">1. Why is my kettle slow?</h2><p>See <a href="../scale">this</a>.</p>
      <details id="two"><summary>Can I boil milk?</summary><p>Нет.</p></details></main>`;
    const { default: iconv } = await import("iconv-lite");
    const site = await serve(
      {
        "/help/faq/": html(iconv.encode(faq, "koi8-r"), 200, { "content-type": "text/html; charset=KOI8-R" }),
      },
      "/help/faq/",
    );
    await sync(site);
    expect((await threadsOf(site)).map(({ url, posts }) => [url, posts[1].text])).toEqual([
      [`${site.address}#one`, `See [this](${site.origin}/help/scale).`],
      [`${site.address}#two`, "Нет."],
    ]);
  });

  it("asks with ETags, follows a page that moves, and keeps one behind a login", async () => {
    const pages = { "/help/": page(0, "a", "b"), "/help/a": page(1), "/help/b": page(2) };
    const site = await serve(pages);
    await sync(site);
    Object.assign(pages, {
      "/help/a": redirect("/help/c", 301),
      "/help/c": page(1),
      "/help/b": redirect("/login"),
    });
    expect(await sync(site)).toMatchObject({
      added: 1,
      removed: 1,
      failed: [{ message: expect.stringMatching(/help\/b.*login/) }],
    });
    expect(site.requests.find(({ path }) => path === "/help/").headers["if-none-match"]).toBeDefined();
    expect(await linksOf(site)).toEqual(["", "b", "c"].map((path) => site.address + path));
  });

  it("does not trust a bare date on the day that it names", async () => {
    const pages = { "/help/": page(0), "/help/a": page(1) };
    const site = await serve(pages);
    pages["/help/sitemap.xml"] = sitemap([
      [`${site.address}a`, new Date(clock.now()).toISOString().slice(0, 10)],
    ]);
    await sync(site);
    pages["/help/a"] = page(2);
    expect(await sync(site)).toMatchObject({ changed: 1 });
  });

  it("ends an endless calendar, an endless reply and one that never comes", async () => {
    const block = Buffer.alloc(1 << 20, " ");
    const site = await startPages(({ path, query }) => {
      if (path === "/help/slow") return (response) => response.writeHead(200).write("<p>");
      if (path === "/help/long")
        return (response) => response.on("drain", () => response.write(block)).write(block);
      return path === "/help/" ? page(query.day, `?day=${Number(query.day ?? 0) + 1}`) : undefined;
    });
    expect(await sync(at(site, "/help/"))).toMatchObject({ added: 21, failed: [] });
    expect(seen.warnings).toEqual([expect.stringMatching(/stopped at 20 links from the start/)]);
    expect((await sync(at(site, "/help/long"))).failed[0].message).toMatch(/more than 32 MB/);
    expect((await sync(at(site, "/help/slow"), { kind: "site", replyMs: 200 })).failed[0].message).toMatch(
      /did not end within/,
    );
  });
});

describe("the store", () => {
  it("gets back a document that was removed by hand, and carries its sources into a copy", async () => {
    const forum = await startDiscourse(makeThreads(2));
    await sync(forum);
    await quoth.indexer.remove((await quoth.store.documents())[0].id);
    expect(await sync(forum)).toMatchObject({ added: 1, unchanged: 1 });

    const copy = await openTestQuoth();
    await copyStore(quoth.store, copy.store, quiet);
    forum.requests.length = 0;
    expect(await syncSource({ ...copy, reporter: quiet }, forum.address, {})).toMatchObject({
      unchanged: 2,
      failed: [],
    });
    expect(paths(forum)).toEqual(["/about.json", "/latest.json"]);
  });

  it("does not count as fetched what it failed to keep", async () => {
    const forum = await startDiscourse(makeThreads(2));
    const store = { ...quoth.store, draftDocument: () => Promise.reject(new Error("The disk is full.")) };
    await expect(syncSource({ ...quoth, store, reporter: quiet }, forum.address, {})).rejects.toThrow(
      "disk is full",
    );
    expect(await sync(forum)).toMatchObject({ added: 2, failed: [] });
  });
});
