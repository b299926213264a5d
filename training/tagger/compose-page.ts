import type { Role } from "../../core/thread.ts";
import type { FlatThread } from "./flat-threads.ts";
import type { FlatLine } from "./flatten-post.ts";

/** `spaced` is a page as a person would save it, with a blank line between any two paragraphs. */
export type Layout = "bare" | "titled" | "spaced";

export interface LabelledLine extends FlatLine {
  role: Role;
  starts: boolean;
  title: boolean;
}

export interface LabelledPage {
  text: string;
  /** One for each line that is neither blank nor `Related`. */
  labels: LabelledLine[];
}

interface PageStyle {
  layout: Layout;
  /** Leaves out the titles, but not the blank lines. */
  untitled?: boolean;
  /** Leaves out the `Related` line and the first title's tag. */
  unmarked?: boolean;
}

export function composePage(threads: FlatThread[], { layout, untitled, unmarked }: PageStyle): LabelledPage {
  const rows: string[] = [];
  const labels: LabelledLine[] = [];
  const blank = (): unknown => layout !== "bare" && rows.length > 0 && rows.at(-1) !== "" && rows.push("");
  const add = (line: LabelledLine): void => {
    if (layout === "spaced" && line.opensBlock) blank();
    rows.push(line.text);
    labels.push(line);
  };
  threads.forEach((thread, index) => {
    blank();
    if (index === 1 && !unmarked) {
      rows.push("Related");
      blank();
    }
    const titled = thread.title !== "" && layout !== "bare" && !untitled;
    if (titled) {
      const text = index === 0 && !unmarked ? `${thread.title} - ${thread.topic}` : thread.title;
      add({
        text,
        indent: 0,
        code: false,
        continues: false,
        opensBlock: true,
        role: "question",
        starts: true,
        title: true,
      });
      blank();
    }
    thread.question.forEach((line, at) =>
      add({ ...line, role: "question", starts: at === 0 && !titled, title: false }),
    );
    for (const answer of thread.answers) {
      if (index === 0) blank();
      answer.forEach((line, at) => add({ ...line, role: "answer", starts: at === 0, title: false }));
    }
  });
  return { text: rows.join("\n"), labels };
}
