import hljs from "highlight.js/lib/core";
import bash from "highlight.js/lib/languages/bash";
import c from "highlight.js/lib/languages/c";
import cpp from "highlight.js/lib/languages/cpp";
import csharp from "highlight.js/lib/languages/csharp";
import css from "highlight.js/lib/languages/css";
import diff from "highlight.js/lib/languages/diff";
import go from "highlight.js/lib/languages/go";
import ini from "highlight.js/lib/languages/ini";
import java from "highlight.js/lib/languages/java";
import javascript from "highlight.js/lib/languages/javascript";
import json from "highlight.js/lib/languages/json";
import kotlin from "highlight.js/lib/languages/kotlin";
import objectivec from "highlight.js/lib/languages/objectivec";
import php from "highlight.js/lib/languages/php";
import python from "highlight.js/lib/languages/python";
import ruby from "highlight.js/lib/languages/ruby";
import rust from "highlight.js/lib/languages/rust";
import sql from "highlight.js/lib/languages/sql";
import swift from "highlight.js/lib/languages/swift";
import typescript from "highlight.js/lib/languages/typescript";
import xml from "highlight.js/lib/languages/xml";
import yaml from "highlight.js/lib/languages/yaml";

const LANGUAGES = {
  ...{ bash, c, cpp, csharp, css, diff, go, ini, java, javascript, json },
  ...{ kotlin, objectivec, php, python, ruby, rust, sql, swift, typescript, xml, yaml },
};
const GUESSED = ["objectivec", "cpp", "python", "javascript", "java", "bash", "json"];
/** Some grammars take quadratic time on a long line, and a guess runs several of them. */
const MAX_LINE = 500;
const MAX_NAMED = 20_000;
const MAX_GUESSED = 3000;
const MIN_RELEVANCE = 3;

for (const [name, grammar] of Object.entries(LANGUAGES)) hljs.registerLanguage(name, grammar);
hljs.registerAliases(["objective-c", "objcpp"], { languageName: "objectivec" });

export function highlight(code: string, language: string): string | undefined {
  if (code.length > MAX_NAMED || code.split("\n").some((line) => line.length > MAX_LINE)) return undefined;
  if (hljs.getLanguage(language)) return hljs.highlight(code, { language }).value;
  if (language || code.length > MAX_GUESSED) return undefined;
  // Offered for all code, XML wins any command that has a <placeholder>.
  const guess = hljs.highlightAuto(code, code.startsWith("<") ? ["xml"] : GUESSED);
  return guess.relevance >= MIN_RELEVANCE ? guess.value : undefined;
}
