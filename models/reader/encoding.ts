import { sum } from "../../core/maths.ts";

/** What the reader is given at once. */
export interface ReaderInput {
  question: string;
  /** The question that this one follows up on. */
  earlier?: string;
  title: string;
  sentences: string[];
}

export interface Encoding {
  ids: number[];
  /** 0 in the question and 1 in the text, and 2 more for a token that the other has too. */
  types: number[];
  /** Where each sentence's tokens start and end. */
  spans: [start: number, end: number][];
}

const [CLS, SEP] = [101, 102];
/** In tokens. */
const MOST = { question: 64, earlier: 24, title: 32, sentence: 72, text: 256 };
/** More than any token has, so that a long text is cut before it is tokenised. */
const CHARACTERS_A_TOKEN = 12;
/** Below this stand BERT's marks and single characters. */
const FIRST_WORD = 1996;

/** A report names its problem at its start, and asks at its end. */
function bothEnds(ids: number[], most: number): number[] {
  const last = Math.floor(most / 3);
  return ids.length > most ? [...ids.slice(0, most - last), ...ids.slice(-last)] : ids;
}

/** Training and reading both go through this, so that they cannot differ. */
export function encode(input: ReaderInput, idsOf: (text: string) => number[]): Encoding {
  const start = (text: string, most: number): number[] =>
    idsOf(text.slice(0, most * CHARACTERS_A_TOKEN)).slice(0, most);
  const earlier = input.earlier ? [...start(input.earlier, MOST.earlier), SEP] : [];
  const asked = [CLS, ...earlier, ...bothEnds(idsOf(input.question), MOST.question - earlier.length), SEP];
  const sentences = input.sentences.map((sentence) => start(sentence, MOST.sentence));
  // The longest sentences give way first.
  let longest = MOST.sentence;
  while (longest > 1 && sum(sentences.map(({ length }) => Math.min(length, longest))) > MOST.text) longest--;

  const ids = [...asked, ...bothEnds(idsOf(input.title.slice(0, 1000)), MOST.title), SEP];
  const spans = sentences.map((own): [number, number] => [ids.length, ids.push(...own.slice(0, longest))]);
  ids.push(SEP);
  const [inQuestion, inText] = [new Set(asked), new Set(ids.slice(asked.length))];
  const types = ids.map(
    (id, i) =>
      Number(i >= asked.length) + 2 * Number(id >= FIRST_WORD && inQuestion.has(id) && inText.has(id)),
  );
  return { ids, types, spans };
}
