import { digest } from "../../core/digest.ts";
import { QuothError } from "../../core/errors.ts";
import { MAX_LIST_PAGES, MAX_REPLY_BYTES, MAX_THREAD_PAGES } from "./limits.ts";
import { cannotFetch, shown, tooMuch } from "./replies.ts";

export interface Page<Item, Cursor> {
  items: Item[];
  /** Absent on the last page. */
  next?: Cursor;
}

type Load<Item, Cursor> = (cursor: Cursor) => Promise<Page<Item, Cursor>>;

export function brokeOff(url: URL): QuothError {
  return cannotFetch(url, "its list broke off before the end. Try again later.");
}

/** The pages of the list at `url`, each with the cursor that gave it. Fails on a list that breaks off or never ends. */
export async function* pagesOf<Item, Cursor>(
  url: URL,
  first: Cursor,
  load: Load<Item, Cursor>,
  most = MAX_LIST_PAGES,
): AsyncGenerator<{ items: Item[]; cursor: Cursor }> {
  let [cursor, last] = [first, ""];
  for (let count = 1; ; count++) {
    const { items, next } = await load(cursor);
    if (items.length === 0 && next !== undefined) throw brokeOff(url);
    const content = digest(16, items);
    if (content === last)
      throw cannotFetch(url, "its list gives the same page again and again. Try again later.");
    yield { items, cursor };
    if (next === undefined) return;
    if (count === most)
      throw new QuothError(
        "too_large",
        `Cannot fetch ${shown(url)}: its list runs past ${most.toLocaleString("en")} pages, the most that Quoth follows.`,
      );
    [cursor, last] = [next, content];
  }
}

/** All the posts that a thread has on several pages. */
export async function allOf<Item, Cursor>(
  url: URL,
  first: Cursor,
  load: Load<Item, Cursor>,
): Promise<Item[]> {
  const pages: Item[][] = [];
  let size = 0;
  for await (const { items } of pagesOf(url, first, load, MAX_THREAD_PAGES)) {
    if ((size += JSON.stringify(items).length) > MAX_REPLY_BYTES) throw tooMuch(url);
    pages.push(items);
  }
  return pages.flat();
}
