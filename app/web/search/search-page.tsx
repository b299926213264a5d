import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Hit } from "../../../search/hit.ts";
import { request } from "../api/client.ts";
import { useLoaded } from "../api/use-loaded.ts";
import { ask } from "../chat/asking.ts";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icon.tsx";
import { Problem } from "../parts/messages.tsx";
import { useTitle } from "../parts/use-title.ts";
import { addressWith, go, route } from "../route.ts";
import { count } from "../wording.ts";
import { bestOfEachThread, HitList } from "./hit-list.tsx";
import { TagFilter } from "./tag-filter.tsx";

const TYPING_PAUSE_MS = 120;
const HITS = 40;

async function search(typed: string, tags: string[], signal: AbortSignal): Promise<Hit[] | undefined> {
  // Tags alone list their threads.
  const query = typed.trim() || tags.join(" ");
  if (!query) return undefined;
  const body = { query, k: HITS, typing: true, tags: tags.length > 0 ? tags : undefined };
  return bestOfEachThread((await request<{ hits: Hit[] }>("search", { body, signal })).hits);
}

export function SearchPage(): VNode {
  const query = route.value.query.get("q") ?? "";
  const tags = route.value.query.getAll("tag");
  const [typed, setTyped] = useState(query);
  const box = useRef<HTMLInputElement>(null);
  const { data: hits, error } = useLoaded((signal) => search(query, tags, signal), [query, tags.join("\n")]);
  useTitle(query || "Search");
  useEffect(() => box.current?.focus(), []);
  // Back and Forward change the query too.
  useLayoutEffect(() => setTyped(query), [query]);
  useEffect(() => {
    if (typed === query) return;
    const timer = setTimeout(() => go(addressWith({ q: typed }), { replace: true }), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);

  return (
    <div class="column page">
      <h1>Search</h1>
      <label class="search-box">
        <Icon name="search" />
        <input
          ref={box}
          type="search"
          aria-label="Search the threads"
          placeholder="A phrase, a name in code, an error"
          data-main-field
          value={typed}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        />
      </label>
      <TagFilter chosen={tags} onChange={(tag) => go(addressWith({ tag }), { replace: true })} />
      {error && <Problem>{error}</Problem>}
      <div class="list-head">
        <p role="status">
          {hits?.length === 0 && "No thread matches."}
          {hits && hits.length > 0 && `${count(hits.length, "thread")}, nearest first`}
          {!hits && !error && "Threads are matched by meaning and by their exact words, as you type."}
        </p>
        {hits && query.trim() && (
          <Button icon="quote" onClick={() => ask(query)}>
            Ask this
          </Button>
        )}
      </div>
      {hits && <HitList hits={hits} query={query} />}
    </div>
  );
}
