export type Role = "question" | "answer";

/** What a file may say about a post, besides its text. */
export interface PostDetails {
  score?: number;
  accepted?: boolean;
  author?: string;
  url?: string;
  /** Such as `CC BY-SA 4.0`. */
  license?: string;
  /** In a document: the page's title and the headings above the post, outermost first. */
  headings?: string[];
  /** 1-based, in a PDF. */
  page?: number;
  /** 1-based and inclusive, in a text file. */
  startLine?: number;
  endLine?: number;
  /** In a flattened page: the tagger was unsure of this post's start or role. */
  doubtful?: boolean;
}

/** What Quoth keeps of a post for its own use, and never shows or exports. */
export interface PostHints {
  /**
   * In a flattened page: the places where another post may start. Each is a break between paragraphs, and is given
   * as the first 40 or more characters of the cleaned text after it: more where those stand earlier too.
   */
  doubtfulCuts?: string[];
  /** In a flattened page: where each paragraph or block of code starts in the cleaned text, and its lines in the file. */
  blockLines?: [offset: number, startLine: number, endLine: number][];
}

export function withoutHints<Hinted extends PostHints>({
  doubtfulCuts,
  blockLines,
  ...post
}: Hinted): Omit<Hinted, keyof PostHints> {
  return post;
}

export interface ThreadPost extends PostDetails, PostHints {
  body: string;
}

/** A thread as a reader finds it, and as a threads file holds it. */
export interface Thread {
  id?: string;
  title?: string;
  /** The question as its file words it, where the title is tidier. The id is made from this, so that it lasts. */
  key?: string;
  url?: string;
  tags?: string[];
  /** How the bodies are written. Markdown, if not given. */
  format?: "text" | "markdown" | "html";
  /** An article: nobody asked anything, and its answers are its sections. */
  section?: boolean;
  question: ThreadPost;
  answers: ThreadPost[];
}

/** Where a post starts in a flattened page. It runs to the next cut. */
export interface Cut {
  role: Role;
  startLine: number;
}

export interface Post extends PostDetails, PostHints {
  id: string;
  role: Role;
  /** Cleaned Markdown. */
  text: string;
}

/** The name of a thread's file, where that reads like words. It is searched, and not shown. */
export interface DocumentName {
  words: string;
  /** It is another title of this thread, and not only the subject of the whole file. */
  isTitle: boolean;
}

/** A thread as it is stored and shown. */
export interface CleanThread {
  id: string;
  /** The thread's id in its file. */
  ref?: string;
  title: string;
  documentName?: DocumentName;
  url?: string;
  /** In lower case. */
  tags: string[];
  section?: boolean;
  /** The question, whose text may be empty, and then the answers. */
  posts: Post[];
}

/** The headings that all of these posts stand under. */
export function sharedHeadings(posts: Pick<PostDetails, "headings">[]): string[] {
  const [first = [], ...others] = posts.flatMap(({ headings }) => (headings ? [headings] : []));
  const end = first.findIndex((heading, depth) => others.some((other) => other[depth] !== heading));
  return end < 0 ? first : first.slice(0, end);
}

/** A title with the headings around it, as a citation shows them: `Kettle › Care › Descaling`. */
export function titlePath({ title, headings = [] }: { title: string; headings?: string[] }): string {
  return (headings.includes(title) ? headings : [...headings, title]).join(" › ");
}

/** In every count that people and programs see, each section of an article is a thread. */
export function countedThreads({ section, posts }: CleanThread): number {
  return section ? Math.max(1, posts.length - 1) : 1;
}
