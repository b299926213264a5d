import { expect, it } from "vitest";
import { restoreInCode, restoreInProse } from "./restore-at.ts";

const flattened = (text) => text.replaceAll("@", "#");

it.each([
  ["objectivec", '#import "Shop.h"\n#include <stdio.h>\n#define NAME(x) #x\n#pragma mark -\n#endif'],
  ["objectivec", "@class Cart;\n@interface Shop : NSObject\n@property int size;\n@end"],
  ["objectivec", 'id all = @[@"a", @{@"b": @(n)}, @YES, @3, [s add:@4 to:t]];'],
  ["objectivec", 'NSLog(@"%@ of %1$@ is item #2, at %#x or %#08x", a, @"#", @selector(b:));'],
  ["objectivec", '@try { [cart valueForKeyPath:@"@sum.price"]; } @catch (id e) {}'],
  ["c", 'printf("#"); puts("%#x"); // see #12'],
  ["csharp", '#region Paths\nvar root = @"C:\\data";'],
  ["swift", "@objc func tap() { run(#selector(tap)) }"],
  ["python", '#interface to the shop\n#end of set-up\n#"quoted"\n#models.py\nclass Shop:'],
  ["python", '#helpers\n@app.route("/")\n@login_required\ndef index():\n@property\ndef size(self):'],
  ["java", "/**\n* @param size see Shop#size\n*/\n@Override\n@Test(timeout = 5)\npublic void run() {"],
  ["css", "@media (min-width: 40em) {\n#end, #class { color: #fff; }"],
  ["bash", '#!/bin/sh\necho $# ${#all[@]} "${all[@]}" ${path%#*}\ngit clone git@example.org:shop'],
  ["perl", "my @items = @_; # all\nprint $#items;"],
  ["ruby", 'puts "#{name}"'],
  ["rust", "#[derive(Debug)]"],
])("restores %s code: %j", (language, code) => {
  expect(restoreInCode(flattened(code).split("\n"), language).join("\n")).toBe(code);
});

it.each([
  "In C# and F#, as in bug #12, use #include, #define or #pragma.",
  "The #Header and #MainMenu overlap, and so do #interface and #Footer's links.",
  'Pass @"text" or the colour #FFaa00, and write to help@example.com.',
  "See https://example.com/page#Section and docs/#interface.",
])("restores prose: %s", (text) => {
  expect(restoreInProse(flattened(text), undefined)).toBe(text);
});

it("restores Objective-C's keywords in prose about that language", () => {
  const text = "Declare a @property, and its getter is @synthesized. Style #Header later.";
  expect(restoreInProse(flattened(text), "objectivec")).toBe(text);
});
