import { computed, signal } from "@preact/signals";

type Query = Record<string, string | string[] | undefined>;

const hash = signal(location.hash);
addEventListener("hashchange", () => (hash.value = location.hash));

/** `#/page/id/postId?query`. On any page, the query's `thread` and `post` open a thread beside it. */
export const route = computed(() => {
  const [path = "", query] = hash.value.replace(/^#\/?/, "").split("?");
  const [page, id, postId] = path.split("/");
  return { path, page: page || "chat", id: id || undefined, postId, query: new URLSearchParams(query) };
});

export function address(path: string, query: Query = {}): string {
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values ?? []].flat().flatMap((value) => (value ? [[name, value]] : [])),
  );
  return `#/${path}${pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : ""}`;
}

/** The present address with some of its query changed. */
export function addressWith(changes: Query): string {
  const { path, query } = route.value;
  const present = Object.fromEntries([...query.keys()].map((name) => [name, query.getAll(name)]));
  return address(path, { ...present, ...changes });
}

/** The address that opens a post beside the present page. `turn` is the turn of the chat that cites it. */
export function besideAddress(post?: { threadId: string; postId?: string }, turn?: string): string {
  return addressWith({ thread: post?.threadId, post: post?.postId, turn });
}

export function go(to: string, { replace = false } = {}): void {
  if (to === location.hash) return;
  history[replace ? "replaceState" : "pushState"](null, "", to);
  hash.value = location.hash;
}
