const THANKS = String.raw`thanks?( you| a lot| so much| very much| again)*|many thanks|thx|ty|tysm|cheers|danke|merci|gracias|obrigad[oa]|grazie|спасибо|谢谢|ありがとう\S*`;
const THANKING = new RegExp(String.raw`(?<!\p{L})(${THANKS})(?!\p{sc=Latin})|🙏`, "iu");
const SUCCESS =
  /\b(worked|works|working (now|again|fine)|(is|it's|now) working|solved|resolved|fixed|sorted|helped|did (it|the (trick|job))|that(['’]s| was| is) it|perfect|all good|funktioniert|geklappt|funcion(ó|a|ou)|marche|fonctionne)(?!\p{L})/iu;
/** It failed, has yet to be tried, or raises something more. */
const RESERVATION =
  /\?|n['’]t\b|\b(not|no luck|never|nothing|neither|none|still|but|however|unfortunately|only|if|whether|hope|hopefully|(will|['’]ll) (try|test|check)|didnt|doesnt|nicht)\b/i;
const OWN_SOLUTION =
  /\b(never ?mind|nvm|figured (it|this|that) out|found (it|the|a)\b|turn(s|ed) out|(I|we)( have|['’]ve)? (just |finally )?(solved|fixed|resolved)|(solved|fixed|resolved)( (it|this))?( by\b| with\b|:)|the (fix|solution|problem|cause|issue|answer) (was|is to)\b|solution:|for (anyone|the record|future))/i;
const FILLER = new RegExp(
  String.raw`(?<!\p{L})(${THANKS}|\+1|me too|same (here|(issue|problem)( here)?)|bump|any (updates?|news)( on this)?|following|you['’]?re welcome|no (problem|worries)|np|glad (it|that|to) \w+|ok(ay)?|great|nice|cool|lol|hi|hello|all|everyone|(I['’]ll|will) try( it| that)?)(?!\p{L})|@[\w.-]+|:[\w+-]+:`,
  "giu",
);
const MAX_REMARK_CHARACTERS = 400;

/** Such as "Thanks, that worked" or "That did the trick". */
export function confirms(text: string): boolean {
  if (text.length > MAX_REMARK_CHARACTERS || !SUCCESS.test(text)) return false;
  // "Thanks, that worked. I didn't know that" is judged by the sentences that speak of success.
  const claims = text.split(/(?<=[.!?])\s+/).filter((sentence) => SUCCESS.test(sentence));
  if (claims.some((claim) => RESERVATION.test(claim)) || /\b(but|however|still)\b/i.test(text)) return false;
  return THANKING.test(text) || (!OWN_SOLUTION.test(text) && text.split(/\s+/).length <= 8);
}

/** "Thanks, that worked" can only come from someone who was helped. "Thanks, fixed in 2.1" is a helper's. */
export function thanksForHelp(text: string): boolean {
  return THANKING.test(text) && /\b(that|this|it) (worked|works now|did|helped|fixed|solved)\b/i.test(text);
}

/** Such as "Never mind, the fuse was blown". */
export function tellsOwnSolution(text: string): boolean {
  const opening = text.slice(0, MAX_REMARK_CHARACTERS);
  const claim = opening.split(/(?<=[.!?])\s+/).find((sentence) => OWN_SOLUTION.test(sentence));
  return (
    claim !== undefined &&
    !/\?|\b(still|but|(have|has)n['’]t|not yet)\b/i.test(claim) &&
    /\s\S+\s\S+\s/.test(opening)
  );
}

/** Such as "+1", "Thanks!" or an emoji. */
export function saysNothing(text: string): boolean {
  return text.length <= MAX_REMARK_CHARACTERS && !/[\p{L}\p{N}]/u.test(text.replace(FILLER, ""));
}
