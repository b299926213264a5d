const MB = 1024 * 1024;

/** docs/api.md states each of these. The limits on a question and on k are in answer/limits.ts. */
export const MAX_JSON_BYTES = 2 * MB;
export const MAX_UPLOAD_BYTES = 64 * MB;
export const MAX_UPLOAD_FILES = 1000;
export const MAX_HISTORY = 1000;
export const MAX_MESSAGE_PARTS = 100;
export const MAX_TAGS = 100;
export const MAX_PAGE = 1000;
export const MAX_FEEDBACK = 10_000;
/** The chats that `previous_response_id` can name. */
export const KEPT_RESPONSES = { chats: 10_000, characters: 20_000_000 };

/** How many requests of each kind are worked on at once. */
export const AT_ONCE = { local: 8, generated: 32, uploads: 2 };
/** How many more of each kind may wait. */
export const MAX_WAITING = 256;
/** How long a question waits for the start-up to finish. */
export const READY_WAIT_MS = 30_000;
export const RETRY_AFTER_SECONDS = 2;
