import { MAX_BYTES } from "../../files/limits.ts";
import { readText } from "../../files/text.ts";
import { parsePage } from "../../markup/dom.ts";
import type { Reader } from "../reader.ts";
import { readSavedPage } from "../stack-exchange/saved-page.ts";
import { siteOf } from "../stack-exchange/site.ts";
import { threadsInPage } from "./page-threads.ts";

/** A saved Stack Exchange question as its thread, and any other page by its headings. */
export const read: Reader = async function* (file, options) {
  const page = parsePage(await readText(file, options, MAX_BYTES.html), file.source);
  const thread = readSavedPage(page, siteOf(file.source, options.site));
  yield* thread ? [thread] : threadsInPage(page, file.source, options);
};
