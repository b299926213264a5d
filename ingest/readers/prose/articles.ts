import { sum } from "../../../core/maths.ts";
import type { ThreadPost } from "../../../core/thread.ts";

/** A page, or a part of one, is taken for one subject up to here. A support note fits, and a list of settings does not. */
const MOST = { sections: 12, characters: 8000 };

export interface Section {
  post: ThreadPost;
  /** The index of the line at which its heading stands. */
  start: number;
  /** The headings above it, outermost first. Two with the same words are different objects. */
  path: object[];
}

function fits(sections: Section[]): boolean {
  return (
    sections.length <= MOST.sections && sum(sections.map(({ post }) => post.body.length)) <= MOST.characters
  );
}

/** Neighbours, for as long as each `belongs` with those before it. */
function runsOf(sections: Section[], belongs: (run: Section[], next: Section) => boolean): Section[][] {
  const runs: Section[][] = [];
  for (const section of sections) {
    const run = runs.at(-1);
    if (run && belongs(run, section)) run.push(section);
    else runs.push([section]);
  }
  return runs;
}

/** A page's sections as one article if they fit, or else cut at its highest headings, and so on downward. */
export function toArticles(sections: Section[], depth = 0): Section[][] {
  if (fits(sections)) return sections.length > 0 ? [sections] : [];
  const branches = runsOf(sections, ([first], next) => first!.path[depth] === next.path[depth]);
  return branches.flatMap((branch) =>
    branch[0]!.path[depth]
      ? toArticles(branch, depth + 1)
      : runsOf(branch, (run, next) => fits([...run, next])),
  );
}
