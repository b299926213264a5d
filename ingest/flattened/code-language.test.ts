import { expect, it } from "vitest";
import { guessLanguage } from "./code-language.ts";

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
