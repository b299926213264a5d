import { expect, test } from "vitest";
import { createReporter } from "./reporter.ts";

function reportOn(output) {
  let [time, text] = [0, ""];
  const reporter = createReporter({ ...output, write: (more) => (text += more) }, () => time);
  for (; time <= 10_000; time += 1000)
    reporter.progress({ task: "ingest", done: time, total: 10_000, subject: "a\u001b[2J.txt" });
  return text;
}

test("a log gets a plain line now and then, with the time left", () => {
  expect(reportOn({})).toBe("Ingesting a[2J.txt: 0%\nIngesting a[2J.txt: 50%, 5 s left\n");
});

test("a terminal gets one line that is redrawn, and erased at the end", () => {
  const text = reportOn({ isTTY: true, columns: 80 });
  expect(text).toContain("90%, 1 s left");
  expect(text).not.toContain("\n");
  expect(text.endsWith("\r\u001b[2K")).toBe(true);
});
