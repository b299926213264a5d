const PLEASANTRY = String.raw`(?:hi|hello|hey|good (?:morning|afternoon|evening)|(?:many )?thanks?(?: you)?|thx|cheers|ok(?:ay)?|yes|yeah|no|nope|great|cool|nice|perfect|good|got it|i see|sorry|hmm+|bye|goodbye|(?:that|it|this) (?:help(?:ed|s)|work(?:ed|s)|makes sense))`;
const PADDING = String.raw`(?: (?:there|again|a lot|so much|very much|quoth))?`;
/** A pleasantry is one only where a stop or another one follows: "no module named x" is a question. */
const OPENING = new RegExp(
  String.raw`^(?:${PLEASANTRY}${PADDING}(?:[,.!]+\s+|[.!]*$| (?=${PLEASANTRY}\b))){1,4}`,
  "i",
);

/** The message without the greeting or thanks that open it. Empty if that was all. */
export function withoutSmallTalk(message: string): string {
  return message.replace(OPENING, "");
}
