import { withoutCode } from "../../text/fences.ts";

const MARK = String.raw`^[>#*_\s]{0,8}`;
/** After "Update" comes a number, a date or a few words and a colon, and not the rest of a sentence. */
const LABEL_END = String.raw`(?:[^\n:]{0,24}:|[\d #*_]{0,8}(?:[-–—.!](?=\s)|$))`;
const SOLVED_LABEL = new RegExp(
  String.raw`${MARK}\[?(?:solved|resolved|(?:my |the )?(?:solution|answer|fix)|fixed)\]?(?: \d)?[*_]{0,2} ?(?::|[-–—.!](?=\s)|$)`,
  "gim",
);
const UPDATE_LABEL = new RegExp(String.raw`${MARK}(?:final )?(?:update|edit)\b${LABEL_END}`, "gim");

const SOLVED =
  /\b(solved|resolved|fixed|fix (was|is)|figured (it|this|that) out|figured out|found (it|out|the|a|my)|turn(s|ed) out|the (solution|answer|culprit|cause|problem|issue|bug|mistake|error|trick) (was|is)|was causing|caused by|works now|now (it )?works|working now|got it (to )?work(ing)?|did the trick|never ?mind|my (mistake|bad|fault))\b/i;
const STILL_OPEN =
  /\b(still (stands|fails?|get(ting)?|crash\w*|ha(ve|ving)|stuck|no|not|do(es)?n.t|can.?t|won.t)|(not|n.t|never) (yet )?(been )?(solved?|resolved?|fix(ed)?|help(ed)?|found)|no luck|worse|(made )?no difference|to no avail|without success|(did|does|do)( not|n.t) (work|help)|same (error|problem|result)|neither works|any (other )?(ideas?|help|suggestions?)|(?<!is |['’]s )how (do|can|to) )/i;

/**
 * The part of a question in which the asker says how they solved it, if there is one. Most updates only add
 * detail, so an update counts only if it says that the matter is settled and asks nothing more.
 */
export function solutionOf(question: string): string | undefined {
  // A comment in code is no label.
  const prose = withoutCode(question, "·");
  const labels = [
    ...[...prose.matchAll(SOLVED_LABEL)].map((match) => ({ match, claimsSolution: true })),
    ...[...prose.matchAll(UPDATE_LABEL)].map((match) => ({ match, claimsSolution: false })),
  ].sort((a, b) => b.match.index - a.match.index);

  let end = prose.length;
  for (const { match, claimsSolution } of labels) {
    const from = match.index + match[0].length;
    const part = prose.slice(from, end);
    if (STILL_OPEN.test(part) || /\?\s*$/.test(part.slice(-20))) return undefined;
    if (part.trim() && (claimsSolution || SOLVED.test(match[0] + part))) {
      return question
        .slice(from, end)
        .replace(/^[*_]{1,2}(?=\s)/, "")
        .trim();
    }
    end = match.index;
  }
  return undefined;
}
