import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toMarkdown } from "./to-markdown.ts";

describe("HTML", () => {
  it.each([
    ["<p>snake_case, arr[1],\n  &lt;T&gt; &amp; *</p><p>Two</p>", "snake_case, arr[1], <T> & *\n\nTwo"],
    ['<pre class="lang-c"><code>  a &lt; <b>b</b>\n\nc\n</code></pre>', "```c\n  a < b\n\nc\n```"],
    ['<pre><code class="language-md">```\nx\n```</code></pre>', "````md\n```\nx\n```\n````"],
    ["Use <code>`a`</code> or <kbd>Esc</kbd>", "Use `` `a` `` or `Esc`"],
    ["a<b> bold </b>b <em><i>c</i></em> 2<sup>10</sup>", "a **bold** b *c* 2^10"],
    ['<a href="https://a.org/x y">the <code>doc</code></a>', "[the `doc`](https://a.org/x%20y)"],
    ['<a href="https://a.org">https://a.org</a> <a href=" java\nscript:go()">go</a>', "https://a.org go"],
    [
      '<img alt="A fan" src="//a.org/f.png"> <a href="/big"><img src="data:x"></a>',
      "[A fan](https://a.org/f.png) [image](/big)",
    ],
    [
      '<ol start="9"><li>a<ul><li>b<li>c</ul><li><p>d<pre>e\n f</pre></ol>',
      "9. a\n   - b\n   - c\n10. d\n\n    ```\n    e\n     f\n    ```",
    ],
    ["<blockquote><p>a</p><p>b<br>c</p></blockquote>d", "> a\n>\n> b  \n> c\n\nd"],
    ["<table><tr><th>a<th>b<tr><td><p>x|y</p><td>z</table>", "| a | b |\n| --- | --- |\n| x\\|y | z |"],
    ["<table><tr><td>Run<pre>a\nb</pre></td><td>then</td></tr></table>", "Run\n\n```\na\nb\n```\n\nthen"],
    ["<h2>A<br>b</h2><hr><script>go()</script><style>p{}</style>c", "## A b\n\n---\n\nc"],
    ["<p>```</p><p>prose</p>", "\\```\n\nprose"],
  ])("%j", (html, markdown) => {
    expect(toMarkdown(html, "html")).toBe(markdown);
  });

  it("keeps every word however the tags are arranged", () => {
    const tags = "p b a code pre ul li blockquote table tr td h2 br"
      .split(" ")
      .flatMap((name) => [`<${name}>`, `</${name}>`]);
    const words = (text) => text.match(/w\d+/g)?.sort();
    const property = fc.property(
      fc.array(fc.constantFrom(...tags), { maxLength: 40, size: "max" }),
      (pieces) => {
        const html = pieces.map((tag, index) => `${tag}w${index} `).join("");
        expect(words(toMarkdown(html, "html"))).toEqual(words(html));
      },
    );
    fc.assert(property, { seed: 11, numRuns: 500 });
  });

  it("keeps the words of HTML that nests past the limit", () => {
    expect(toMarkdown(`a${"<div>".repeat(300_000)}b &amp; c`, "html")).toBe("a b & c");
  });
});

describe("Markdown", () => {
  it.each([
    "A vector<int> or List<T>, and <https://a.org>.  \n\n\n* a_b\n",
    "Put a <div> in it, end it with </div>, and use <br> or <b> and </b> freely.",
    "`<b>a</b> &lt;` and\n\n```html\n<p>b</p>\n```\n\n    <i>c</i>\n\n~~~\n<em>never closed</em>",
    "<script>alert(1)</script> AT&T ?a=1&copy=2",
  ])("stays as it is: %j", (markdown) => {
    expect(toMarkdown(markdown, "markdown")).toBe(markdown);
  });

  it.each([
    [
      'See <a href="https://a.org">`Map<K>`</a> &amp; <strong>List<T></strong>\n* b',
      "See [`Map<K>`](https://a.org) & **List<T>**\n* b",
    ],
    ["Run:\n<pre><code>a &lt; `b`\n</code></pre>\nDone `&lt;`", "Run:\n\n```\na < `b`\n```\n\nDone `&lt;`"],
    [
      "<ol>\n<li><p>One</p>\n\n```c\n<b>x</b>\n```</li>\n<li>Two</li>\n</ol>",
      "1. One\n\n   ```c\n   <b>x</b>\n   ```\n2. Two",
    ],
    [
      "<h5>Title</h3>\n\n<blockquote>\n  Quoted\n</blockquote>\n\n    code",
      "##### Title\n\n> Quoted\n\n    code",
    ],
    ["<div>\n```js\ngo();```\n</div>\n<em>Done</em>", "```js\ngo();\n```\n\n*Done*"],
    ["<!-- language: c -->\n| a<br>b |", "| a b |"],
  ])("has its real HTML converted: %j", (mixed, markdown) => {
    expect(toMarkdown(mixed, undefined)).toBe(markdown);
    expect(toMarkdown(markdown, undefined)).toBe(markdown);
  });
});

it("keeps text exactly, but for its line ends", () => {
  expect(toMarkdown(" <b>a</b> &amp;\r\n\rb ", "text")).toBe(" <b>a</b> &amp;\n\nb ");
});

// One quadratic step on these would run into the test's time limit.
it.each([" ", "\n", "`", "` ``", "<", "<a ", "<code>", "<!--", "&", "> "])(
  "gets through a long run of %j",
  (unit) => {
    const body = `<i>first</i> ${unit.repeat(300_000 / unit.length)}`;
    for (const format of ["html", "markdown"])
      expect(toMarkdown(body, format).slice(0, 10)).toContain("first");
  },
);

it.each(["text", "markdown", "html"])("colour codes leave nothing behind in %s", (format) => {
  expect(toMarkdown("\x1b[1;32mPASS\x1b[0m a[32m]", format)).toBe("PASS a[32m]");
});
