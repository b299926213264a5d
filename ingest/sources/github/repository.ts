import type { Listed, Wanted } from "../feed.ts";
import type { Change } from "../source.ts";
import type { GitHubApi } from "./api.ts";

export interface Repository {
  api: GitHubApi;
  names: { owner: string; repo: string };
  /** Its page on the web. */
  url: URL;
}

/** One of a repository's two lists. A cursor is that of a page, and `""` for the first. */
export interface Threads {
  list(cursor: string, since?: number): AsyncIterable<Listed<object, string>>;
  fetch(number: number, wanted: Wanted<object>): Promise<Change>;
}
