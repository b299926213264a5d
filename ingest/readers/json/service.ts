import type { Thread } from "../../../core/thread.ts";
import type { Place } from "../../files/file-errors.ts";
import type { ReadOptions } from "../reader.ts";

export type Threads = AsyncIterable<Thread> | Iterable<Thread>;

/** Reads what one service gives out, and is undefined for any other data. `values` has its outer lists opened. */
export type ServiceReader = (values: unknown[], place: Place, options: ReadOptions) => Threads | undefined;
