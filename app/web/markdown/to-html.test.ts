import fc from "fast-check";
import { DomUtils, parseDocument } from "htmlparser2";
import { describe, expect, test } from "vitest";
import { toHtml } from "./to-html.ts";

const elements = (html) => DomUtils.findAll(() => true, parseDocument(html).children);
const shown = (markdown) => DomUtils.textContent(parseDocument(toHtml(markdown))).trim();

describe("bare code in prose", () => {
  test.each([
    "A List<T> of <T> or <std::string>",
    "Use __block here and __weak there, as in __init__ or _a_",
    "char *a, *b",
    "Given char *a, int* b and NSString *s or NSArray* t",
    "Write *p = q* 2; or (*fn)(void*) there",
    String.raw`Delete C:\*.txt and \\server\share\_old, or match \d+\.\[`,
    "2*3*4, a * b * c and /* a comment */",
    "def f(*args, **kwargs) calls g(**options)",
    "Copy *.h and src/**/*.c, or **/*.m",
    "Call handlers[i](event) or [this](int)",
    "Open main.py, setup.sh or example.com",
  ])("%s stays as it is", (prose) => {
    expect(shown(prose)).toBe(prose);
    expect(elements(toHtml(prose)).map(({ name }) => name)).toEqual(["p"]);
  });

  test.each([
    ["It is *not* safe (*ever*).", "It is <em>not</em> safe (<em>ever</em>)."],
    ["**Note:** use ***this***", "<strong>Note:</strong> use <strong><em>this</em></strong>"],
    ["**Keep `a*b` *very* short**", "<strong>Keep <code>a*b</code> <em>very</em> short</strong>"],
    ["[**bold** link](https://a.test/)", '<a href="https://a.test/"><strong>bold</strong> link</a>'],
    ["\\# not a heading", "# not a heading"],
  ])("%s is still Markdown", (markdown, html) => expect(toHtml(markdown)).toBe(`<p>${html}</p>\n`));
});

describe("markers", () => {
  const markersIn = (markdown) =>
    elements(toHtml(markdown, { markers: true })).flatMap(({ attribs }) => attribs["data-marker"] ?? []);

  test("are only outside code", () => {
    const answer = "Read `arr[1]` first. [2][12]\n\n```c\nx = [0];\ny = arr[1];\n```\n\n    z[3]";
    expect(markersIn(answer)).toEqual(["2", "12"]);
    expect(toHtml(answer, { markers: true })).toContain("x = [0];\ny = arr[1];");
  });

  test("cannot be turned into links", () => {
    expect(markersIn("So. [1](https://a.test/) And. [2]\n\n[2]: https://a.test/")).toEqual(["1", "2", "2"]);
  });

  test("are not looked for in a post", () =>
    expect(shown("See arr[1] and [2].")).toBe("See arr[1] and [2]."));
});

test("an image becomes a link, and a link into the post's own site only its words", () => {
  expect(toHtml("![a <plot>](https://a.test/p.png) [here](/questions/1)")).toBe(
    '<p><a href="https://a.test/p.png">a &lt;plot&gt;</a> <a>here</a></p>\n',
  );
});

test("no text makes an element, attribute or link that could run or load anything", () => {
  const pieces = [
    ...["<script>", "<img src=x onerror=f()>", "[", "](", "![", ")", "<", ">", '"', "javascript:f()"],
    ...["https://a.test/", "data:text/html,", "```", "\n", " ", "*", "**", "`", "a", "[1]", "|:-:|", "&lt;"],
  ];
  const text = fc
    .array(fc.constantFrom(...pieces), { maxLength: 30, size: "max" })
    .map((all) => all.join(""));
  const property = fc.property(text, fc.boolean(), (markdown, markers) => {
    for (const { name, attribs } of elements(toHtml(markdown, { markers }))) {
      expect(name).toMatch(
        /^(p|a|pre|code|em|strong|sup|br|hr|[uo]l|li|blockquote|t(able|head|body|[rhd]))$/,
      );
      for (const attribute in attribs) expect(attribute).toMatch(/^(href|class|start|data-\w+)$/);
      if (attribs.href) expect(attribs.href).toMatch(/^https:\/\//);
    }
  });
  fc.assert(property, { seed: 8, numRuns: 1000 });
});

test.each(["*", " *a", " **a *b", " *a `", "[1", "\\", "_"])("a long run of %j keeps its length", (piece) => {
  expect(shown(`x${piece.repeat(5000)}`).length).toBeGreaterThanOrEqual(5000);
});
