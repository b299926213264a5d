import { expect, it } from "vitest";
import { guessLanguage, namedLanguage } from "./code-language.ts";

it.each([
  ["c", "#include <stdlib.h>\nchar *copy = malloc(size);"],
  ["cpp", "#include <vector>\nint main() {\nstd::vector<int> sizes;"],
  ["objectivec", "- (void)close {\n[door release];\n}"],
  ["python", "for name in names:\nprint(name)"],
  ["javascript", "const sizes = items.map((item) => item.size);"],
  ["java", 'public static void main(String[] args) {\nSystem.out.println("hi");'],
  ["swift", "extension Door {\ninit(width: Int) {"],
  ["bash", "ls -l | grep shop"],
  ["sql", "SELECT name FROM shops"],
  [undefined, "3 apples\n4 pears"],
])("guesses %s", (language, code) => {
  expect(guessLanguage(code.split("\n"))).toBe(language);
});

it("gives a plain statement the thread's language, but not output or another language", () => {
  expect(guessLanguage(["close(door);"], "objectivec")).toBe("objectivec");
  expect(guessLanguage(["Segmentation fault"], "objectivec")).toBeUndefined();
  expect(guessLanguage(["git status"], "objectivec")).toBe("bash");
});

it.each([
  ["cpp", "objectivec", "class Gate : public Door {};"],
  ["cpp", "c", "void open(Door& door) {"],
  ["objectivec", "cpp", "onClose = ^(int code) {"],
  ["objectivec", "objectivec", "- (void)fill:(std::vector<int>)sizes {"],
  ["cpp", "cpp", "char *copy = malloc(size);"],
  ["c", undefined, "uint8_t width = door->width;"],
])("tells %s from the rest of C's family in a thread on %s", (language, expected, code) => {
  expect(guessLanguage([code], expected)).toBe(language);
});

it("reads the language from a question only where it names one of C's heirs", () => {
  const questions = ["Is this legal C++?", "In Obj-C, why?", "My NSArray is empty", "Any C/C++ library?"];
  expect(questions.map(namedLanguage)).toEqual(["cpp", "objectivec", "objectivec", undefined]);
});
