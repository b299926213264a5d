import { createScanner } from "jsonc-parser";
import type { z } from "zod";
import { messageOf } from "../../../core/errors.ts";
import { badFile, type Place, tooDeep } from "../../files/file-errors.ts";
import { MAX_JSON_DEPTH } from "../../files/limits.ts";
import { countLineEnds } from "../../files/line-ends.ts";

/** Where the nesting first passes the limit, if it does. */
function findTooDeep(json: string): number | undefined {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < json.length; index++) {
    const character = json[index];
    if (inString) {
      if (character === "\\") index++;
      else if (character === '"') inString = false;
    } else if (character === '"') inString = true;
    else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > MAX_JSON_DEPTH) return index;
  }
  return undefined;
}

/** Where parsing fails: the length of a text that is only cut short, and undefined where V8 does not say. */
function reportedFlaw(json: string): number | undefined {
  try {
    JSON.parse(json);
    return json.length;
  } catch (error) {
    if (messageOf(error).startsWith("Unexpected end")) return json.length;
    const position = / JSON at position (\d+)(?: \(.*\))?$/.exec(messageOf(error))?.[1];
    return position === undefined ? undefined : Number(position);
  }
}

/** V8 gives no position for an unexpected token, so the shortest start that holds it is found by halving. */
function findFlaw(json: string): number {
  const reported = reportedFlaw(json);
  if (reported !== undefined) return reported;
  let [sound, flawed] = [0, json.length];
  while (flawed - sound > 1) {
    const middle = (sound + flawed) >>> 1;
    if (reportedFlaw(json.slice(0, middle)) === undefined) flawed = middle;
    else sound = middle;
  }
  return sound;
}

/** Parses JSON that starts at `firstLine` of a file, and names the line of what is wrong with it. */
export function parseJson(json: string, source: string, firstLine = 1): unknown {
  const placeOf = (index: number): Place => ({
    source,
    at: `line ${firstLine + countLineEnds(json.slice(0, index))}`,
  });
  const deepest = findTooDeep(json);
  if (deepest !== undefined) throw tooDeep(placeOf(deepest), MAX_JSON_DEPTH);
  try {
    return JSON.parse(json);
  } catch (error) {
    const text = json.trimEnd();
    const flaw = findFlaw(text);
    const column = flaw - text.slice(0, flaw).lastIndexOf("\n");
    const problem = flaw >= text.length ? "the JSON is cut short" : `the JSON is broken at column ${column}`;
    throw badFile(placeOf(flaw), `${problem}. Mend the line, or save the file again.`, error);
  }
}

export interface JsonValue {
  value: unknown;
  /** The line at which it starts. */
  line: number;
}

/** The text of each value, with comments and trailing commas blanked and `NaN` as `null`. Lines keep their numbers. */
function* strictPieces(text: string): Generator<{ json: string; start: number }> {
  const scanner = createScanner(text, true);
  let parts: string[] = [];
  let [start, copied, depth, lastEnd] = [-1, 0, 0, 0];
  let comma: number | undefined;
  function replace(from: number, to: number, by = text.slice(from, to).replace(/[^\n]/g, " ")): void {
    parts.push(text.slice(copied, from), by);
    copied = to;
  }
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const from = scanner.getTokenOffset();
    const to = scanner.getPosition();
    const token = text[from] === '"' ? '"' : text.slice(from, to);
    if (start < 0 && (token === "," || token === "\ufeff")) continue;
    if (start < 0) start = copied = lastEnd = from;
    const closes = token === "]" || token === "}";
    if (closes && comma !== undefined) replace(comma, from);
    else if (text.slice(lastEnd, from).trim()) replace(lastEnd, from);
    if (token === "-" && text.startsWith("Infinity", to)) replace(from, to);
    if (token === "NaN" || token === "Infinity") replace(from, to, "null");
    comma = token === "," ? from : undefined;
    lastEnd = to;
    depth += token === "[" || token === "{" ? 1 : closes ? -1 : 0;
    if (depth > 0) continue;
    yield { json: parts.join("") + text.slice(copied, to), start };
    [parts, start, depth] = [[], -1, 0];
  }
  if (start >= 0) yield { json: parts.join("") + text.slice(copied), start };
}

/** As `parseJson`, for JSON as programs and people write it: also with comments, `NaN`, or one value after another. */
export function parseJsonValues(text: string, source: string, firstLine = 1): JsonValue[] {
  try {
    if (findTooDeep(text) === undefined) return [{ value: JSON.parse(text), line: firstLine }];
  } catch {
    // The slower way reads it, or names the flaw.
  }
  let [line, counted] = [firstLine, 0];
  return Array.from(strictPieces(text), ({ json, start }) => {
    line += countLineEnds(text.slice(counted, start));
    counted = start;
    return { value: parseJson(json, source, line), line };
  });
}

/** The value in the schema's shape, or an error that names the first field that is not. */
export function checkShape<Shape>(schema: z.ZodType<Shape>, value: unknown, place: Place): Shape {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0]!;
  const field = path.length > 0 ? `"${path.join(".")}"` : "it";
  const problem = message.replace(/^Invalid \w+: /, "");
  const verdict = problem.endsWith("received undefined") ? "is missing" : `is wrong (${problem})`;
  throw badFile(place, `${field} ${verdict}. Mend that field.`);
}
