/** Where a `#` may open a word: not in `C#`, `page.html#top`, `&#38;` or `##`. */
const OPENING = String.raw`(?<![\w/&#$\u2e80-\ud7ff])#`;

const opening = (after: string): RegExp => new RegExp(`${OPENING}(?=${after})`, "g");

/** No language gives `#` a meaning in these. */
const ANYWHERE = [
  opening(
    String.raw`(interface|implementation|protocol) [A-Z]\w* ?($|[:(<{;])|synthesize \w+ ?[=,;]|property ?\(`,
  ),
  opening(String.raw`(encode|synchronized) ?\(|autoreleasepool\b|(static|class|abstract)method\b|Override\b`),
  opening(String.raw`font-face\b|keyframes [\w-]|media (\(|screen|print|only|all)|import url\(|echo off$`),
  // A shell array's elements, and an attribute in an XPath.
  /(?<=\$\{[!#]?\w{1,64}\[)#(?=\])|(?<=\/[\w*]{1,64}\[)#(?=[\w-]{1,64}[=\]])/g,
  /(?<=^\/?\*{1,2} )#(?=(param|returns?|throws|see|author|deprecated)\b)/g,
  /(?<=(from |require\()["'])#(?=[a-z-]+\/)/g,
  /(?<=(^|[\s"'<(])[\w.+-]{1,64})#(?=[a-z\d][a-z\d.-]{0,60}\.(com|org|net|edu|gov|io)\b)/g,
];

const SELECTOR = opening(String.raw`selector ?\(`);

const OBJECTIVE_C = [
  opening(String.raw`(interface|implementation|property|synthesized?|protocol|selector)s?\b`),
  opening(
    String.raw`(end|class|dynamic|encode|synchronized|try|catch|finally|throw|optional|required|defs)\b`,
  ),
  opening(String.raw`(public|private|protected|package|YES|NO)\b|import [A-Z]\w*;|available\(|[[{(]`),
  // Key paths such as "@count" and "@sum.price".
  /(?<=[".])#(?=count\b|(sum|avg|min|max|(distinctU|u)nionOf\w+)\.)/g,
  // %#x and %#08x are C's alternate forms.
  /(?<=%(\d\$)?)#(?![\d.]{0,8}l{0,2}[xXoeEfgG])/g,
];
const BOXED_NUMBER = /(?<=([=:,[({]|return) ?)#(?=-?\d+(\.\d+)?[fFuUlL]?( ?[,;\])}:]| \w+:))/g;

const PERL = [
  /(?<=\b(my|our|local|push|scalar|shift|keys|sort) ?\(?|\\|= )#(?=[A-Za-z_$])/g,
  opening("_;|ARGV|INC"),
];

/** A whole string is matched too, so that a `#` at its end is not taken for the start of another. */
const STRING = /(?<![\w#'])#"(?:[^"\\]|\\.){0,2000}"|"(?:[^"\\]|\\.){0,2000}"/g;

const HASH_COMMENTS = new Set(["python", "bash", "perl", "ruby"]);
const ANNOTATION = /^\s*#(?!print\b|\w+\.py$)[A-Za-z_][\w.]*(\(.*\))?$/;
const PYTHON_DECORATOR = /^\s*#(property$|dataclass|contextmanager|\w+[._(])/;
const PYTHON_DEFINITION = /^\s*((async )?def \w+\(|class \w+.*:$)/;
const DECLARATION = /^\s*(public|private|protected|export|class \w+.*\{$|fun|void) ?/;

/**
 * Puts back each `@` that flattening made a `#`, in the code that a prose line or a title quotes. `#Name` stays, since
 * it may be an element's id or a channel as well as a person. `language` is that of the thread's code.
 */
export function restoreInProse(line: string, language: string | undefined): string {
  if (!line.includes("#")) return line;
  return restoreStrings(restore(line, [...ANYWHERE, ...(language === "objectivec" ? OBJECTIVE_C : [])]));
}

/** The same for a block of code, in which `#` also opens comments, directives and selectors. */
export function restoreInCode(lines: string[], language: string | undefined): string[] {
  const rules = [...ANYWHERE, ...rulesOf(language)];
  const restored = lines.map((line) => {
    if (!line.includes("#")) return line;
    return HASH_COMMENTS.has(language ?? "") ? restore(line, rules) : restoreStrings(restore(line, rules));
  });
  return restoreAnnotations(restored);
}

function rulesOf(language: string | undefined): RegExp[] {
  if (language === "objectivec") return [...OBJECTIVE_C, BOXED_NUMBER];
  if (language === "perl") return PERL;
  // Swift does write #selector.
  if (language === "swift") return [opening(String.raw`(objc|escaping|IB[A-Z]\w+|State|Published)\b`)];
  return [SELECTOR];
}

function restore(line: string, rules: RegExp[]): string {
  return rules.reduce((text, rule) => text.replace(rule, "@"), line);
}

function restoreStrings(line: string): string {
  return line.replace(STRING, (literal) => literal.replace(/^#/, "@"));
}

/** From the last line up, since decorators stack above what they decorate. */
function restoreAnnotations(lines: string[]): string[] {
  let expected: RegExp | undefined;
  return lines
    .toReversed()
    .map((line) => {
      if (expected?.test(line) && ANNOTATION.test(line)) return line.replace("#", "@");
      if (line.trimStart().startsWith("@")) return line;
      expected = PYTHON_DEFINITION.test(line)
        ? PYTHON_DECORATOR
        : DECLARATION.test(line)
          ? /^\s*#[A-Z][a-z]/
          : undefined;
      return line;
    })
    .reverse();
}
