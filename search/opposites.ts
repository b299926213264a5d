import { stem } from "../index/keywords/terms.ts";
import { isStopWord } from "./stop-words.ts";

/**
 * An embedding puts "enable" and "disable" side by side, so the side that a text takes is read from its words.
 * Each row is an axis, and the second side overrules the first: "stop it from starting" is about stopping.
 * A gap (`_`) stands for up to four words.
 */
const AXES = [
  [
    "enable, activate, turn _ on, switch _ on, add, create, install, show, start, allow, join, set up, opt in",
    "disable, deactivate, turn _ off, switch _ off, off, remove, delete, uninstall, hide, stop, prevent, block, cancel, leave, opt out, get rid, not want, no longer want, suppress",
  ],
  [
    "increase, raise, upgrade, enlarge, maximum, ascending",
    "decrease, reduce, lower, downgrade, shrink, minimum, descending",
  ],
  ["import, upload, receive, deposit, incoming", "export, download, send, withdraw, outgoing"],
  ["log in, sign in, login, check in", "log out, sign out, logout, check out"],
  ["encode, encrypt", "decode, decrypt"],
  ["open", "close"],
  ["include", "exclude"],
  ["before", "after"],
].map((sides) =>
  sides.map((side) => {
    const phrases = side
      .split(", ")
      .map((phrase) => phrase.replace(/[a-z]+/g, stem).replace(" _", "(?: \\S+){0,4}"));
    return new RegExp(`(?<= )(?:${phrases.join("|")})(?= )`);
  }),
);
const REVERSING = /^(?:un|dis|de)(?=.{3})/;

/** What a short text, such as a question or a title, takes sides on. */
export interface Stance {
  /** For each axis: 1 or -1 for a side, and 0 for none. */
  sides: number[];
  isNegated: boolean;
  /** Its other words that carry a subject. */
  stems: Set<string>;
  /** "lock", if it says "unlock". */
  reversed: Set<string>;
}

export function stanceOf(text: string): Stance {
  const words =
    text
      .toLowerCase()
      .replace(/n['’]t\b|(?<=\b(?:do|does|is|are|ca))nt\b/g, " not")
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  let rest = ` ${words.map(stem).join(" ")} `;
  const sides = AXES.map((axis) => {
    const side = axis.findLastIndex((phrases) => phrases.test(rest));
    rest = rest.replace(axis[side] ?? /^$/, (phrase) => phrase.split(" ").slice(1, -1).join(" "));
    return side < 0 ? 0 : 1 - 2 * side;
  });
  return {
    sides,
    isNegated: / (?:not|never|cannot) /.test(rest),
    stems: new Set(rest.split(" ").filter((word) => word && !isStopWord(word))),
    reversed: new Set(
      words.filter((word) => REVERSING.test(word)).map((word) => stem(word.replace(REVERSING, ""))),
    ),
  };
}

function reverses(one: Stance, other: Stance): boolean {
  return [...one.reversed].some(
    (word) => other.stems.has(word) && !one.stems.has(word) && !other.reversed.has(word),
  );
}

export function takesOtherSide(one: Stance, other: Stance): boolean {
  return (
    one.sides.some((side, i) => side * (other.sides[i] ?? 0) < 0) ||
    reverses(one, other) ||
    reverses(other, one)
  );
}

export function takesSameSide(one: Stance, other: Stance): boolean {
  return (
    one.sides.some((side, i) => side * (other.sides[i] ?? 0) > 0) ||
    [...one.reversed].some((word) => other.reversed.has(word))
  );
}

/** The share of the first one's subject that the other has too. Sides tell two texts apart only as far as they are about the same thing. */
export function sharedSubject(one: Stance, other: Stance): number {
  const isShared = (word: string): boolean =>
    other.stems.has(word) || other.reversed.has(word) || other.stems.has(word.replace(REVERSING, ""));
  return [...one.stems].filter(isShared).length / (one.stems.size || 1);
}
