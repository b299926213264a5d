import { type CleanThread, sharedHeadings, titlePath } from "../core/thread.ts";
import { termString } from "../text/terms.ts";
import { withoutFences } from "../text/fences.ts";

/** Keyword terms in order, parted by single spaces. A term holds no space or quote, and at most 64 characters. */
export interface ThreadTerms {
  title: string;
  posts: string[];
}

/** A heading counts for the title if the whole thread stands under it, and otherwise for the posts that do. */
export function threadTerms({ title, documentName, tags, posts }: CleanThread): ThreadTerms {
  const shared = sharedHeadings(posts);
  return {
    title: termString(
      [titlePath({ title, headings: shared }), documentName?.words ?? "", ...tags].join("\n"),
    ),
    posts: posts.map(({ text, headings = [] }) =>
      termString([...headings.slice(shared.length), withoutFences(text)].join("\n")),
    ),
  };
}

export function allTerms({ title, posts }: ThreadTerms): string[] {
  return [title, ...posts].join(" ").split(" ").filter(Boolean);
}

/** For a thread of an earlier format, as JSON: its terms as they are made now. Undefined if they are the stored ones. */
export function renewedTerms(json: string, stored: ThreadTerms): ThreadTerms | undefined {
  const terms = threadTerms(JSON.parse(json) as CleanThread);
  return JSON.stringify(terms) === JSON.stringify(stored) ? undefined : terms;
}
