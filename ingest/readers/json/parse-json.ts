import type { z } from "zod";
import { messageOf } from "../../../core/errors.ts";
import { badFile, type Place, tooDeep } from "../../files/file-errors.ts";
import { MAX_JSON_DEPTH } from "../../files/limits.ts";
import { countLineEnds } from "../../files/line-ends.ts";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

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

/** The value in the schema's shape, or an error that names the first field that is not. */
export function checkShape<Shape>(schema: z.ZodType<Shape>, value: unknown, place: Place): Shape {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0]!;
  const field = path.length > 0 ? `"${path.join(".")}"` : "it";
  const problem = message.replace(/^Invalid \w+: /, "");
  const verdict = problem.endsWith("received undefined") ? "is missing" : `is wrong (${problem})`;
  throw badFile(place, `${field} ${verdict}. See docs/formats.md for the fields.`);
}
