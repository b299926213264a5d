/** Only so much of a block is looked at, and of each line, which bounds what the patterns can cost. */
const MAX_LINES = 200;
const MAX_LINE_LENGTH = 200;

const C = [
  /^#\s?(include\s?[<"]|define \w|ifn?def \w|pragma \w)/,
  /\b(printf|malloc|calloc|sizeof|memcpy|strlen)\s?\(|\bNULL\b.*;/,
  /^(typedef|struct|unsigned|static (const |inline )?(void|int|char))\b|\b(void|char|int) ?\*+ ?\w/,
  /^(extern |const )?(int|void|char|double|float|long|bool|\w+_t) \w+.*[;{})]$/,
  /[\w)]->\w+.*;$|[(,] ?&\w+[,)].*;$|\bCF[A-Z]\w+(Ref\b|\()/,
];

/** Each sign that some line shows is a point for the language. Of equals, the first wins. */
const SIGNS: Record<string, RegExp[]> = {
  c: C,
  objectivec: [
    /[#@](interface [A-Z]|implementation [A-Z]|synthesize \w|property ?\(|selector\([\w:]+\)|autoreleasepool)/,
    /^[-+] ?\([\w *<>]+\) ?\w/,
    /\b(NS|UI|CF)[A-Z]\w+ ?\*|\bNS(Log|U?Integer)\b|\b(BOOL|SEL|IMP)\b|\bobjc_|^id[ <]/,
    /(^|[=(:[] ?|return )\[[A-Za-z_][\w.]* [a-z]\w*(\]|:\S.*\])/,
    /[(:=,] ?[#@]"[^"]*" ?[,;:)\]}\w]|^#import [<"]|\(\^\w*\) ?\(|[=:,(] ?\^ ?(\w+ ?\*?)?(\([^()]*\))? ?\{|\b__(block|weak|bridge)\b/,
  ],
  cpp: [
    /\bstd::|\busing namespace\b|^#include ?<\w+>/,
    /\btemplate ?<|\b(cout|cerr) ?<<|\b(nullptr|constexpr|static_cast|reinterpret_cast)\b/,
    /^(public|private|protected):|^virtual |\b(vector|map|\w+_ptr)<|\w::~?\w+\(.*[;{]$/,
    /[(,] ?(const )?\w+( const)?(& ?| &)\w+[,)]|\bconst \w+ ?& ?\w|\boperator ?[^\w\s]{1,2} ?\(|^delete(\[\])? \w+;/,
    /^(class|struct) \w+ ?: ?(public|private|protected|virtual) |^class \w+ ?(\{.*\})?;$|\* ?\w+ = new \w/,
  ],
  python: [
    /^(async )?def \w+\(.*:|^class \w+(\(.*\))?:/,
    /^import [\w.]+( as \w+|(, ?\w+)*)$|^from [\w.]+ import /,
    /^(for .+ in .+|(el)?if .+|else|try|except.*|with .+|while .+):$/,
    /^>>> |^In \[\d+\]|^Traceback \(most|\b(np|pd|plt|df)[.[]/,
    /^print[ (].*[^;]$|\b(None|True|False|__\w+__|lambda \w*:)[^;]*$|\b(len|range)\(| for \w+ in /,
  ],
  java: [
    /^import (static )?[a-z]+\.[\w.*]+;|^package [\w.]+;/,
    /\bSystem\.(out|err)\.|^[#@]Override|\) throws [A-Z]/,
    /^(public|private|protected) (static |final |abstract )*(class|interface|void|int|boolean|[A-Z]\S*) /,
    /\b(String(\[\])?|(Array)?List<\w+>|(Hash)?Map<.+>) \w+ ?[=;,)]/,
  ],
  csharp: [
    /^using [A-Z][\w.]+;|^namespace [A-Z]\w*\./,
    /\bConsole\.Write|\{ ?get; |\bforeach ?\(\w+ \w+ in /,
    /^(public|private|internal) (static |override |async )*(void|string|bool|int|Task\S*) [A-Z]/,
  ],
  swift: [
    /\bfunc \w+(<.*>)?\((_ |\w+( \w+)?: |\) ->)|^import (UIKit|Foundation|SwiftUI)$/,
    /^(guard|if) let \w+ = |\bas[?!] [A-Z]|[#@](objc|IBAction|IBOutlet) /,
    /\b\w+: #selector\(.*\)$/,
    /^(extension|protocol) [A-Z][\w:, ]*\{$|^case \.[a-z]\w*|^(\w+ )?init[?!]?\(\w+( \w+)?: /,
    /^(\w+ ){0,2}(let|var) \w+: \[?[A-Z][^;]*$/,
  ],
  javascript: [
    /\bfunction ?\w*\((?!\$)|\) => /,
    /\bconsole\.log\(|\b(document|window|JSON)\.\w|\brequire\(["']|\$\(["'].*\)\.| [=!]== /,
    /^(var|let|const) [\w${[].* = |^import .* from ["']|^export (default|const|function)/,
  ],
  go: [/^func (\(.*\) )?\w+\(.*\{$/, /^package \w+$|\bfmt\.[A-Z]|\berr != nil/, /^\w+(, \w+)? := .*[^;]$/],
  rust: [
    /^(pub )?fn \w+|^impl[ <]/,
    /\blet mut |\b(println|vec)!|&mut |^use \w+::/,
    /^#!?\[\w+[(\]]|[:=] [iu](8|16|32|64|128|size)\b|\.unwrap\(\)/,
  ],
  ruby: [
    /^def [\w.]+[?!]?(\(.*\))?$|^class \w+ < /,
    /\bdo \|\w|^puts |^require ["']|\battr_(accessor|reader)/,
  ],
  php: [/<\?php/, /\$this->|\bfunction ?\w*\(\$|\$_(GET|POST|SERVER)/, /^echo .*;$/],
  perl: [/\b(my|our) \(?[$#@%]\w/, /^use (strict|warnings|[A-Z]\w*::)|^#!.*perl/, /^sub \w+ ?\{|=~ ?[ms]?\//],
  bash: [
    /^#!.*sh\b|^\$ \w/,
    /^(sudo|apt(-get)?|pip3?|npm|git|cd|ls|cat|grep|find|curl|echo|export|mkdir|rm|docker|brew|sed|awk) [^=(]/,
    /^(fi|done|esac)$|; ?(then|do)$|\| ?(grep|sed|awk|xargs|sort)\b/,
  ],
  sql: [
    /^(SELECT|INSERT INTO|UPDATE|DELETE FROM|(CREATE|ALTER) TABLE) /,
    /^(FROM \w+$|WHERE |(GROUP|ORDER) BY )/,
  ],
  html: [/^<(!DOCTYPE html|\/?(html|head|body|div|span|p|a|ul|li|table|form|input|script|img|button))[ >]/i],
  xml: [/^<\?xml |\bxmlns[:=]/],
  css: [/^[a-z-]+: ?[^;=]+;$/, /^[.#][\w-]+[^(=]*\{$|\d(px|em|rem)\b.*;/],
  latex: [/\\(begin|end|usepackage|documentclass|(re)?newcommand|section)[{[]/],
  json: [/^"[^"]+": ?(["[{\d]|true|false|null)/],
};

/** Languages that hold all of C, and so earn its points once they show a sign of their own. */
const C_FAMILY = new Set(["objectivec", "cpp"]);

/** The language of C's family that a question is about, since plain C is also how much of their code looks. */
export function namedLanguage(question: string): string | undefined {
  if (/\b(obj(ective)?[- ]?c|cocoa)\b/i.test(question) || /\bNS[A-Z][a-z]{2}/.test(question))
    return "objectivec";
  return /(?<!\bC(\/| or | and ))\bc\+\+/i.test(question) ? "cpp" : undefined;
}

/** The language of some code, as a fence names it. With even evidence, `expected` is preferred. */
export function guessLanguage(code: string[], expected?: string): string | undefined {
  const lines = code.slice(0, MAX_LINES).map((line) => line.trim().slice(0, MAX_LINE_LENGTH));
  const points = (signs: RegExp[]): number =>
    signs.filter((sign) => lines.some((line) => sign.test(line))).length;
  const pointsOfC = points(C);
  let best: { language?: string; score: number } = { score: 0 };
  for (const [language, signs] of Object.entries(SIGNS)) {
    const own = points(signs);
    const inherited = C_FAMILY.has(language) && (own > 0 || language === expected) ? pointsOfC : 0;
    // Plain C takes the thread's language, but one sign of the other language of the family outweighs that.
    const lead = language !== expected ? 0 : own > 0 ? 1.5 : inherited > 0 ? 0.5 : 0;
    const score = own + inherited + (language === "c" ? Math.min(lead, 0.5) : lead);
    if (score > best.score) best = { language, score };
  }
  // Output and error messages show no sign either, so only what is built like a statement takes the thread's language.
  return (
    best.language ??
    (lines.some((line) => /[;{]$|\w\(.*\)$|^[\w.[\]]+ = \D/.test(line)) ? expected : undefined)
  );
}
