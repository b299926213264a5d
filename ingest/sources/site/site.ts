import { QuothError } from "../../../core/errors.ts";
import { DAY, MAX_CRAWL_ADDRESSES, MAX_CRAWL_DEPTH } from "../limits.ts";
import { createPatience } from "../pacer.ts";
import { cannotFetch } from "../replies.ts";
import type { Change, Part, Source } from "../source.ts";
import { readRobots } from "./robots.ts";
import { scopeOf } from "./scope.ts";
import { readSitemaps } from "./sitemaps.ts";
import { type Visit, visit } from "./visit.ts";

type Fetched = Extract<Visit, { kind: "page" }> & { key: string };

/**
 * The pages under an address, found by sitemaps and links. Every address that is known is remembered, so a page that
 * has not changed need not give its links again. Removals wait until the crawl has shown that the site is up.
 */
export const source: Source = async function* (context) {
  const { address, http, memory, since, limit = Infinity, warn, onProgress } = context;
  const { parts } = memory;
  const scope = scopeOf(address);
  const most = Math.max(MAX_CRAWL_ADDRESSES, limit < Infinity ? 2 * limit : 0);
  const robots = await readRobots(http, address.origin);
  const sitemap = await readSitemaps(context, { robots, scope, most });
  const patiently = createPatience();

  const bounds = JSON.stringify([since, limit]);
  const last = memory.sweep;
  const isResumed = last?.isOpen && last.bounds === bounds && http.now() - last.startedAt < DAY;
  const sweep = isResumed
    ? last
    : { number: (last?.number ?? 0) + 1, startedAt: http.now(), isOpen: true, bounds };
  memory.sweep = sweep;

  const queue = new Set<string>();
  const limitsMet = new Set<string>();
  function add(key: string, depth: number): void {
    if (queue.has(key)) return;
    if (depth > MAX_CRAWL_DEPTH) limitsMet.add(`${MAX_CRAWL_DEPTH} links from the start`);
    else if (queue.size >= most && !parts.has(key)) limitsMet.add(`${most.toLocaleString("en")} addresses`);
    else {
      queue.add(key);
      if (!parts.has(key)) parts.set(key, { depth });
    }
  }
  add(address.href, 0);
  for (const key of sitemap.keys()) add(key, 1);
  for (const [key, { depth = 1 }] of parts) add(key, depth);

  const owners = new Map(
    [...parts].flatMap(([key, part]) => (part.isStored ? [[part.digest, key] as const] : [])),
  );
  const kept = new Set<string>();
  const lost = new Map<string, Extract<Visit, { problem: string }>>();
  /** The first page waits for the second, in case the site now gives one notice for every address. */
  let held: Fetched | undefined;
  let [done, answered] = [0, 0];

  function* release({ key, page: { file, encoding }, marks }: Fetched): Generator<Change> {
    const version = sitemap.get(key)?.text ?? "";
    Object.assign(parts.get(key)!, marks, {
      version,
      time: http.now(),
      sweep: sweep.number,
      isDue: undefined,
    });
    yield { key, file, encoding };
  }

  function* take(fetched: Fetched, part: Part): Generator<Change> {
    const { key, marks } = fetched;
    const first = held;
    held = undefined;
    const hasChanged = part.version !== undefined && part.digest !== marks.digest;
    if (
      hasChanged &&
      first &&
      first.marks.digest === marks.digest &&
      parts.get(first.key)!.digest !== part.digest
    )
      throw cannotFetch(
        address,
        "the site gives the same page for different addresses. Try again later, or add --refetch if that is right.",
      );
    if (first) yield* release(first);
    // Such as `/help/` and `/help/index.html`.
    if (!part.isStored && kept.has(owners.get(marks.digest) ?? "")) return void parts.delete(key);
    owners.set(marks.digest, key);
    kept.add(key);
    if (answered === 1 && part.digest !== marks.digest) held = fetched;
    else yield* release(fetched);
  }

  async function* crawl(key: string, part: Part): AsyncGenerator<Change> {
    Object.assign(part, { sweep: sweep.number });
    const found = await patiently(() => visit(new URL(key), part, { http, robots })).catch(
      (error: unknown) => {
        part.isDue = true;
        throw error;
      },
    );
    if (found instanceof QuothError) {
      part.isDue = true;
      return yield { key, fault: found };
    }
    for (const link of found.links) if (scope.has(link)) add(link.href, (part.depth ?? 0) + 1);
    if (found.kind === "page" || found.kind === "unchanged") answered++;
    if (found.kind === "unchanged") {
      kept.add(key);
      Object.assign(part, { version: sitemap.get(key)?.text ?? "", time: http.now() });
      return;
    }
    delete part.sweep;
    if (found.kind === "page") return yield* take({ ...found, key }, part);
    // With its start page lost, the site is more likely down or locked than emptied.
    if (part.isStored && key === address.href && found.kind !== "moved")
      throw new QuothError("unavailable", found.problem);
    if (part.isStored || key === address.href) lost.set(key, found);
    else if (found.kind === "barred") yield { key, passedOver: found.problem };
    if (!part.isStored && found.kind !== "barred") parts.delete(key);
  }

  const failedBefore: string[] = [];
  for (const key of queue) {
    if (kept.size >= limit) break;
    onProgress(done++, Math.min(queue.size, done + limit - kept.size));
    const [part, lastChange] = [parts.get(key)!, sitemap.get(key)];
    const isAsListed = lastChange && part.version === lastChange.text && (part.time ?? 0) > lastChange.latest;
    const isDone = part.sweep === sweep.number && part.version !== undefined;
    if (key === address.href) yield* crawl(key, part);
    else if (lastChange && lastChange.latest < (since ?? 0)) continue;
    else if (part.isDue && part.sweep === sweep.number) failedBefore.push(key);
    else if (part.isStored && !part.isDue && (isAsListed || isDone)) kept.add(key);
    else yield* crawl(key, part);
  }
  if (held) yield* release(held);
  held = undefined;
  sweep.isOpen = false;
  // These come last, so that they never hold up the rest. What they link to is crawled after them.
  const known = queue.size;
  for (const key of failedBefore) yield* crawl(key, parts.get(key)!);
  let position = 0;
  for (const key of queue) if (position++ >= known && kept.size < limit) yield* crawl(key, parts.get(key)!);
  if (held) yield* release(held);

  if (limitsMet.size > 0)
    warn(
      `The crawl of ${address.href} stopped at ${[...limitsMet].join(" and at ")}. Give the address of each part that you need.`,
    );
  const start = lost.get(address.href);
  if (start && kept.size === 0) throw new QuothError("unavailable", start.problem);
  const isUp = answered > 0 || sitemap.size > 0;
  for (const [key, found] of lost) {
    if (!parts.get(key)?.isStored) continue;
    const isGone =
      found.kind === "gone" || (found.kind === "moved" && found.isPermanent && kept.has(found.to.href));
    if (isGone && isUp) parts.delete(key);
    yield isGone && isUp ? { key, isGone } : { key, fault: new QuothError("unavailable", found.problem) };
  }
};
