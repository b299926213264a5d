import { pick, seededRandom } from "../core/random.ts";

const OPENINGS = [
  "Hello everyone, and apologies if this was asked before.",
  "Dear team,\n\nI hope you are all keeping well.",
  "Hi! Long-time reader, first post.",
  "Good afternoon.\nMy colleague usually deals with these things, but she is away until Monday.",
  "Sorry to bother you so late in the week. I have searched for hours and my manager is getting impatient.",
];
const CLOSINGS = [
  "Thanks in advance!",
  "Any pointers would be hugely appreciated.\n\nKind regards",
  "I am a complete beginner, so please be gentle.",
  "",
];
const NAMES = "Cart Ledger Session Invoice Profile Upload Report Basket Worker Router".split(" ");
const ACTIONS = "refresh handle submit render dispatch load".split(" ");

/** Gives a function that wraps a question as people do, in courtesies or over a stack trace. That changes no label. */
export function createDresser(): (question: string) => { kind: string; text: string } {
  const random = seededRandom(2);
  const number = (most: number): number => Math.floor(random() * most);
  const frames = [
    (i: number) =>
      `${i}   ${pick(random, NAMES)}App   0x0001${number(1e5)}c -[${pick(random, NAMES)}View ${pick(random, ACTIONS)}All:] + ${number(300)}`,
    () =>
      `    at com.acme.${pick(random, NAMES)}Service.${pick(random, ACTIONS)}(${pick(random, NAMES)}.java:${number(300)})`,
    () =>
      `  File "/srv/${pick(random, NAMES)?.toLowerCase()}.py", line ${number(300)}, in ${pick(random, ACTIONS)}\n    ${pick(random, ACTIONS)}_item(self)`,
    () =>
      `[10:${10 + number(50)}:${10 + number(50)}] INFO ${pick(random, NAMES)}Job ${pick(random, ACTIONS)} took ${number(900)} ms`,
  ];
  return (question) => {
    if (random() < 0.5)
      return {
        kind: "polite",
        text: [pick(random, OPENINGS), question, pick(random, CLOSINGS)]
          .join(pick(random, [" ", "\n", "\n\n"]))
          .trim(),
      };
    const frame = pick(random, frames) as (i: number) => string;
    return {
      kind: "traced",
      text: [question, ...Array.from({ length: 2 + number(12) }, (_, i) => frame(i))].join("\n"),
    };
  };
}
