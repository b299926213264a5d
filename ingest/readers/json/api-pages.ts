import { badFile, type Place } from "../../files/file-errors.ts";
import type { ReadOptions } from "../reader.ts";
import { type Data, isRecord, recordsAt, textAt } from "./data.ts";

const HAS_MORE = /^(has_?more|has_?next(_?page)?)$/i;
const NEXT_PAGE = /^(next|next_?(page|cursor|link|url)|next_?page_?token)$/i;

/** What a service said in place of a page, such as that it was asked too often. */
function errorIn(value: unknown): string | undefined {
  if (!isRecord(value)) return undefined;
  if ("error_id" in value)
    return [textAt(value, "error_name"), textAt(value, "error_message")].filter(Boolean).join(": ");
  if (value.ok === false) return textAt(value, "error");
  if ("documentation_url" in value && Object.keys(value).length <= 4) return textAt(value, "message");
  return !value.data && Object.keys(value).length <= 2
    ? textAt(recordsAt(value, "errors")[0], "message")
    : undefined;
}

function promisesMore(page: Data): boolean {
  const { startAt, maxResults, total, isLast, kind, data, has_more: hasMore, meta } = page;
  if (hasMore === false || (isRecord(meta) && meta.has_more === false) || page.end_of_stream === true)
    return false;
  if (isLast === false || Number(startAt) + Number(maxResults) < Number(total)) return true;
  if (kind === "Listing" && textAt(data, "after")) return true;
  return Object.entries(page).some(
    ([key, value]) =>
      (HAS_MORE.test(key) && value === true) ||
      (NEXT_PAGE.test(key) && Boolean(textAt(page, key))) ||
      (key !== "comments" && isRecord(value) && promisesMore(value)),
  );
}

/** The values that are no error replies. Those are named, and fail a file that holds nothing else. */
export function withoutErrors(values: unknown[], place: Place, { warn }: ReadOptions): unknown[] {
  const problem = values.map(errorIn).find(Boolean)?.slice(0, 200).replace(/\.$/, "");
  if (!problem) return values;
  const pages = values.filter((value) => !errorIn(value));
  const news = `holds an error from the service in place of a page (${problem}). Fetch that page again.`;
  if (pages.length === 0) throw badFile(place, `it ${news}`);
  warn(`${place.source} ${news}`);
  return pages;
}

/** Only the last page counts: each one before it rightly says that more follow. */
export function warnOfMorePages(last: unknown, { source }: Place, { warn }: ReadOptions): void {
  if (isRecord(last) && promisesMore(last))
    warn(
      `${source} says that more pages exist. If you have not saved them too, fetch them and add them to the file.`,
    );
}
