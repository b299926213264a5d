import fc from "fast-check";

export const FAQ = [
  ["How do I true a bent wheel?", "Tighten the spokes across from the bend, a quarter turn at a time."],
  ["Why does the chain skip uphill?", "The chain is worn. Measure it, and replace it past half a percent."],
  ["Which pressure suits a road tyre?", "About six bar for a rider of average weight."],
];

/** `FAQ` with each pair written by `write`, which also gets the pair's number. */
export const written = (write, pairs = FAQ) =>
  pairs.map(([question, answer], index) => write(question, answer, index + 1));

const word = fc.constantFrom(
  ..."brake saddle chain pedal frame lamp café spoke rim bell 26 gears".split(" "),
);
const words = (minLength, maxLength) =>
  fc.array(word, { minLength, maxLength }).map((some) => some.join(" "));
const question = fc
  .tuple(fc.constantFrom("How do I fit the", "Why is my", "Can a", "Which"), words(2, 14))
  .map((parts) => `${parts.join(" ")}?`);
const sentence = fc
  .tuple(fc.constantFrom("Oil the", "Never bend a", "Yes, with any"), words(2, 16))
  .map((parts) => `${parts.join(" ")}.`);
const answer = fc.array(sentence, { minLength: 1, maxLength: 3 }).map((sentences) => sentences.join(" "));

/** Any FAQ, as pairs of a question and its answer. */
export const anyFaq = fc.uniqueArray(fc.tuple(question, answer), {
  minLength: 3,
  maxLength: 8,
  selector: ([asked]) => asked,
});
