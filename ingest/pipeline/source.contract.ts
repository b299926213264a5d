import { beforeEach, describe, expect, it, vi } from "vitest";
import { HOUR, html, iso, json, makeThreads, redirect, startServer } from "../sources/testing/server.ts";

const LOGIN = '<h1>Sign in</h1><form><input name="user"><input type="password"></form>';
const DAY = 24 * HOUR;

/** What every kind of source does. `start` serves some threads, and `key` is the variable that its key is read from. */
export function sourceContract(
  { sync, threadsOf, linksOf, statusOf, seen, clock },
  { kind, start, key, needsKey },
) {
  const secret = "s3cret-k3y";
  const open = (threads) => start(threads, { key: needsKey ? secret : undefined, token: secret });
  const links = (service, ids) => ids.map(service.linkTo).sort();
  function change(thread) {
    thread.answers = [{ body: "Buy a new element." }];
    thread.time += 1000 * HOUR;
  }

  describe(`${kind}, as any source`, () => {
    beforeEach(() => void (needsKey && vi.stubEnv(key, secret)));

    it("is recognised, and gives whole threads that link to their posts", async () => {
      const service = await open(makeThreads(3));
      expect(await sync(service)).toMatchObject({ added: 3, failed: [] });
      expect(await statusOf()).toMatchObject({ kind, documents: 3, syncedAt: expect.any(String) });
      const thread = (await threadsOf(service)).find(({ url }) => url === service.linkTo(1));
      const answer = thread.posts[1];
      expect([thread.title, answer.text]).toEqual(["Why is my kettle slow?", "Descale it with vinegar."]);
      expect(answer.url ?? thread.url).toBe(service.linkToAnswer(1, 0));
      if (kind !== "site")
        expect([thread.tags, answer]).toMatchObject([["kettle"], { score: 3, accepted: true, author: "bo" }]);
      expect(service.requests.filter(({ headers }) => !/^Quoth\/\d/.test(headers["user-agent"]))).toEqual([]);
      expect(seen.warnings).toEqual([]);
    });

    it("follows additions, changes and removals", async () => {
      const threads = makeThreads(4);
      const service = await open(threads);
      await sync(service);
      change(threads[0]);
      threads.splice(1, 2, makeThreads(5)[4]);
      expect(await sync(service)).toMatchObject({
        added: 1,
        changed: 1,
        removed: 2,
        unchanged: 1,
        failed: [],
      });
      expect(await linksOf(service)).toEqual(links(service, [1, 4, 5]));
      expect(JSON.stringify(await threadsOf(service))).toContain("Buy a new element.");
    });

    it("goes on after an outage, then spends a handful of requests on a change, and finds an old thread gone", async () => {
      const threads = makeThreads(104);
      const service = await open(threads);
      service.pageSize = 40;
      service.intercept = () =>
        service.requests.length > (kind === "stack-exchange" ? 10 : 70) ? html("", 503) : undefined;
      const broken = await sync(service);
      expect(broken.failed.at(-1).message).toMatch(/503/);
      expect(broken.added).toBeGreaterThan(30);
      expect(await linksOf(service)).toContain(service.linkTo(104));
      expect(seen.progress.some(({ subject }) => /\d+ (threads|pages) left/.test(subject))).toBe(true);

      service.intercept = undefined;
      expect(await sync(service)).toMatchObject({
        added: 104 - broken.added,
        unchanged: broken.added,
        failed: [],
      });
      expect(service.requests.length).toBeLessThan(104 - broken.added + 10 + (kind === "github" ? 50 : 0));

      change(threads[2]);
      expect(await sync(service)).toMatchObject({ changed: 1, unchanged: 103, failed: [] });
      expect(service.requests.length).toBeLessThanOrEqual(5);

      threads.shift();
      expect(await sync(service)).toMatchObject({ removed: 1, unchanged: 103, failed: [] });
      // A new thread hides this one from the service's count, so it takes the daily sweep.
      threads.splice(0, 1, { ...threads[0], id: 105, time: threads[1].time + HOUR });
      const today = await sync(service);
      clock.skip(DAY + HOUR);
      expect(today.removed + (await sync(service)).removed).toBe(1);
      expect(await linksOf(service)).toEqual(
        links(
          service,
          threads.map(({ id }) => id),
        ),
      );
    });

    it("takes the latest within --limit and --since, and removes nothing beyond them", async () => {
      const threads = makeThreads(6);
      const service = await open(threads);
      await sync(service, { limit: 2 });
      expect(await sync(service, { limit: 2 })).toMatchObject({ added: 0, unchanged: 2 });
      expect(await linksOf(service)).toEqual(links(service, [5, 6]));
      await sync(service, { since: iso(threads[2].time) });
      expect(await linksOf(service)).toEqual(links(service, [3, 4, 5, 6]));
      expect(await sync(service, { limit: 1 })).toMatchObject({ removed: 0, unchanged: 4, failed: [] });
      expect(await sync(service)).toMatchObject({ added: 2, failed: [] });
    });

    it("fetches what has changed without a sign only with --refetch", async () => {
      const threads = makeThreads(1);
      const service = await open(threads);
      await sync(service);
      threads[0].answers[0].body = "Buy a new element.";
      expect(await sync(service)).toMatchObject({ changed: 0, unchanged: 1 });
      expect(await sync(service, { refetch: true })).toMatchObject({ changed: 1 });
    });

    it("removes nothing, and names the cause, whatever goes wrong", async () => {
      const service = await open(makeThreads(3));
      const elsewhere = await startServer(() => html(LOGIN));
      await sync(service);
      const [before, { syncedAt }] = [await threadsOf(service), await statusOf()];
      const faults = [
        [() => html("<h1>Bad gateway", 502), /502/],
        [() => (response) => response.destroy(), /connection failed/],
        [() => html(LOGIN), /login page/],
        [() => html("<h1>Back soon</h1>"), /web page|same page/],
        [() => redirect(`${elsewhere.origin}/login`), /redirects to/],
        [() => json({ message: "Forbidden" }, 403), /403/],
        [() => html("<h1>Not found", 404), /404/],
        [() => html(""), /empty/],
        [() => json({}), /not the service's data|no web page/],
        ...(service.emptyList
          ? [
              [
                (request) => (service.isListPage(request) ? service.emptyList(request) : undefined),
                /lists no threads/,
              ],
            ]
          : []),
      ];
      for (const [intercept, cause] of faults) {
        service.intercept = intercept;
        const report = await sync(service);
        expect(report.failed.at(-1)?.message).toMatch(cause);
        expect(await statusOf()).toMatchObject({ kind, syncedAt, error: expect.stringMatching(cause) });
        expect(await threadsOf(service)).toEqual(before);
      }
      expect(elsewhere.requests).toEqual([]);
      service.intercept = undefined;
      expect(await sync(service)).toMatchObject({ unchanged: 3, failed: [] });
      expect((await statusOf()).error).toBeUndefined();
    });

    it("waits as Retry-After says, and keeps a long pause between runs", async () => {
      const service = await open(makeThreads(1));
      const refuse = (seconds) => () =>
        service.requests.length === 1 ? json({}, 429, { "retry-after": seconds }) : undefined;
      service.intercept = refuse("30");
      expect(await sync(service)).toMatchObject({ added: 1, failed: [] });
      expect(seen.waits.reduce((sum, ms) => sum + ms)).toBeGreaterThan(29_000);
      expect(seen.warnings).toEqual([expect.stringMatching(/asks for a pause\. Waiting \d+ s/)]);

      service.intercept = refuse("3600");
      for (const requests of [1, 0]) {
        expect((await sync(service)).failed[0].message).toMatch(
          /taken again at \d{4}-\d\d-\d\d \d\d:\d\d UTC/,
        );
        expect(service.requests).toHaveLength(requests);
      }
      service.intercept = undefined;
      clock.skip(HOUR);
      expect((await sync(service)).failed).toEqual([]);
    });

    it.runIf(key)("sends its key only to its own host, and never repeats it", async () => {
      const service = await start(makeThreads(1), { key: secret, token: secret });
      const carriesKey = ({ url, headers }) => `${url} ${JSON.stringify(headers)}`.includes(process.env[key]);
      vi.stubEnv(key, secret);
      expect((await sync(service)).failed).toEqual([]);
      expect(carriesKey(service.requests[0])).toBe(false);
      expect(carriesKey(service.requests.at(-1))).toBe(true);

      service.intercept = ({ path, url }) =>
        path.startsWith("/moved") ? html("", 404) : redirect(`/moved${url.search}`);
      expect(await sync(service)).toMatchObject({
        removed: 0,
        failed: [{ message: expect.stringMatching(/no key follows/) }],
      });
      expect(service.requests.filter((one) => one.path === "/moved" && carriesKey(one))).toEqual([]);
      service.intercept = undefined;

      vi.stubEnv(key, "wrong-k3y");
      const told = JSON.stringify([await sync(service), await statusOf(), seen]);
      expect(told).toContain("[key]");
      expect(told).not.toContain("k3y");

      const elsewhere = await startServer(() => html(""));
      for (const name of ["GH_HOST", "DISCOURSE_HOST", "STACKEXCHANGE_HOST"])
        vi.stubEnv(name, elsewhere.origin);
      expect((await sync(service)).removed).toBe(0);
      expect(service.requests.filter(carriesKey)).toEqual([]);
      expect(seen.warnings[0]).toMatch(`${key} is not sent to`);
    });
  });
}
