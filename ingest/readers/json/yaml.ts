import { isScalar, LineCounter, parseAllDocuments, visit } from "yaml";
import { codeOf } from "../../../core/errors.ts";
import { badFile, blamingFile, unsupportedFile } from "../../files/file-errors.ts";
import { MAX_BYTES } from "../../files/limits.ts";
import { readText } from "../../files/text.ts";
import { withoutOuterFence } from "../../../text/fences.ts";
import type { Reader } from "../reader.ts";
import { readValues } from "./json.ts";
import { parseJson } from "./parse-json.ts";

const FAQ_KEY = /^[ -]{0,40}["']?(q|questions?|answers?)["']? ?:/im;

export function parseYaml(text: string, source: string): unknown[] {
  const lineCounter = new LineCounter();
  const fail = (offset: number, problem: string): Error =>
    badFile(
      { source, at: `line ${lineCounter.linePos(offset).line}` },
      `the YAML is broken (${problem}). Mend the line.`,
    );
  const documents = parseAllDocuments(text, {
    // Numbers stay as they are written, so that version 3.10 is not 3.1.
    ...{ schema: "failsafe", customTags: ["bool", "null"], merge: true },
    // The library's own check takes time with the square of a map's size.
    ...{ uniqueKeys: false, prettyErrors: false, logLevel: "error", lineCounter },
  });
  return documents.flatMap((document) => {
    const [error] = document.errors;
    if (error) throw fail(error.pos[0], error.message.slice(0, 100));
    visit(document, {
      Map(_, { items }) {
        const seen = new Set<unknown>();
        for (const { key } of items) {
          if (!isScalar(key)) continue;
          if (seen.has(key.value))
            throw fail(key.range?.[0] ?? 0, `"${key.source?.slice(0, 40)}" is given twice`);
          seen.add(key.value);
        }
      },
    });
    // By way of JSON, which refuses an alias that holds itself, and deep nesting.
    return [parseJson(JSON.stringify(document.toJS()), source) ?? []].filter(() => document.contents);
  });
}

export const read: Reader = async function* (file, options) {
  const text = withoutOuterFence(await readText(file, options, MAX_BYTES.yaml));
  const values = await blamingFile(file, () => parseYaml(text, file.source)).catch((error: unknown) => {
    // Templates for settings are seldom valid as they stand.
    throw codeOf(error) === "bad_file" && !FAQ_KEY.test(text)
      ? unsupportedFile(file, "YAML with no threads in it")
      : error;
  });
  yield* readValues(values, file, "YAML", options);
};
