import { startChance, TAGS, type Tag, type TaggedLine } from "./tagger.ts";

const TAG_ENDING = / - ([a-z.][a-z\d.#+-]{0,34})$/;
const MAX_TITLE_LENGTH = 250;

/** Parts the ` - tag` ending from the title of a page's first thread. */
export function splitTitle(line: string): { title: string; tag?: string } {
  const match = TAG_ENDING.exec(line);
  return match ? { title: line.slice(0, match.index), tag: match[1] } : { title: line };
}

/** Applies the sure signs of a page: a tag that they rule out gets probability 0. */
export function bindToLayout(lines: TaggedLine[]): void {
  const related = lines.findIndex((line, index) => line.opens && index > 0);
  const first = blocksOf(related < 0 ? lines : lines.slice(0, related));
  const rest = related < 0 ? [] : blocksOf(lines.slice(related));
  const tagged = isTitleShaped(first[0]) && splitTitle(lines[0]!.text).tag !== undefined;
  const titled = isTitleShaped(first[0]) && alternatesTitles(rest, tagged);
  if (titled) bindRelatedThreads(rest);
  if (titled || blanksPartPosts(first, tagged)) bindFirstThread(first, titled || tagged);
  for (const line of lines) if (line.opens) allowOnly(line, "questionStart");
}

/** Runs of lines with no blank line among them. */
function blocksOf(lines: TaggedLine[]): TaggedLine[][] {
  const blocks: TaggedLine[][] = [];
  for (const line of lines) {
    if (line.opens || line.blankBefore) blocks.push([]);
    blocks.at(-1)?.push(line);
  }
  return blocks;
}

function isTitleShaped(block: TaggedLine[] = []): boolean {
  return block.length === 1 && block[0]!.blankAfter && block[0]!.text.length <= MAX_TITLE_LENGTH;
}

function alternatesTitles(blocks: TaggedLine[][], tagged: boolean): boolean {
  const titles = blocks.filter((_, index) => index % 2 === 0);
  const bodies = blocks.filter((_, index) => index % 2 === 1);
  // Paragraphs of one line each would alternate too.
  const longBodies = bodies.some((body) => body.length > 1) || (tagged && bodies.length === 1);
  return longBodies && titles.every(isTitleShaped);
}

/** Blank lines may as well part paragraphs. They do one or the other throughout, so the tagger's votes are pooled. */
function blanksPartPosts(blocks: TaggedLine[][], tagged: boolean): boolean {
  const heads = blocks.slice(tagged || blocks[0]![0]!.title > 0.5 ? 2 : 1).map((block) => block[0]!);
  if (heads.length === 0 || heads.some((line) => line.questionStart > 0.5)) return false;
  const votes = heads.reduce((sum, line) => sum + startChance(line), 0) / heads.length;
  const hidden = blocks.some((block) => block.slice(1).some((line) => startChance(line) > 0.5));
  return !hidden && votes > (tagged ? 0.6 : 0.8);
}

function bindFirstThread(blocks: TaggedLine[][], titled: boolean): void {
  const title = blocks[0]![0]!;
  if (titled) title.title = 1;
  const questionBlocks = title.title > 0.5 ? 2 : 1;
  blocks.forEach((block, index) => {
    block.forEach((line, at) => {
      allowOnly(line, index < questionBlocks ? "inQuestion" : at === 0 ? "answerStart" : "inAnswer");
    });
  });
}

function bindRelatedThreads(blocks: TaggedLine[][]): void {
  blocks.forEach((block, index) => {
    block.forEach((line, at) => {
      line.title = index % 2 === 0 ? 1 : 0;
      if (line.title === 1) allowOnly(line, "questionStart");
      else if (at === 0) allowOnly(line, "inQuestion");
      else allowOnly(line, "inQuestion", "answerStart", "inAnswer");
    });
  });
}

function allowOnly(line: TaggedLine, ...allowed: Tag[]): void {
  for (const tag of TAGS) line[tag] = allowed.includes(tag) ? line[tag] + Number.EPSILON : 0;
  const total = TAGS.reduce((sum, tag) => sum + line[tag], 0);
  for (const tag of allowed) line[tag] /= total;
}
