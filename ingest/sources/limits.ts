export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

// docs/sources.md states each of these.

/** One reply, unpacked, and all the replies that make one thread. */
export const MAX_REPLY_BYTES = 32 * 1024 * 1024;
export const MAX_REPLY_MS = MINUTE;
export const MAX_REDIRECTS = 5;
export const MAX_RETRIES = 3;
/** A service that asks for a longer pause ends the run. */
export const MAX_WAIT_MS = 5 * MINUTE;
/** This many threads or pages in a row that cannot be fetched are an outage. */
export const MAX_FAILURES_IN_A_ROW = 3;

export const MAX_LIST_PAGES = 10_000;
export const MAX_THREAD_PAGES = 500;

export const MAX_CRAWL_ADDRESSES = 5000;
export const MAX_CRAWL_DEPTH = 20;
export const MAX_SITEMAPS = 50;

export const POLL_SECONDS = 900;
/** Stack Exchange counts anything more often as abuse. */
export const MIN_POLL_SECONDS = 60;
