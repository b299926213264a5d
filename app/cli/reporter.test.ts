import { expect, test } from "vitest";
import { createStageProgress } from "../../ingest/pipeline/stage-progress.ts";
import { createReporter } from "./reporter.ts";

function reportOn(output) {
  let [time, text] = [0, ""];
  const reporter = createReporter({ ...output, write: (more) => (text += more) }, () => time);
  for (; time <= 10_000; time += 1000)
    reporter.progress({ task: "ingest", done: time, total: 10_000, subject: "a\u001b[2J.txt" });
  return text;
}

test("a log gets a plain line now and then, with the time left", () => {
  expect(reportOn({})).toBe("Ingesting a.txt: 0%\nIngesting a.txt: 50%, 5 s left\n");
});

test("each stage of an ingest is named, and has its own time left", () => {
  let [time, text] = [0, ""];
  const reporter = createReporter({ write: (more) => (text += more) }, () => time);
  const stages = createStageProgress(reporter, () => time);
  stages.during("text").progress({ done: 9, total: 9, subject: "a.gz" });
  const posts = stages.during("posts");
  for (const done of [1, 2]) {
    posts.progress({ done, total: 100, subject: "a.gz" });
    time += 6000;
  }
  expect(text.split("\n")).toEqual([
    "Reading (step 1 of 3) a.gz: 100%",
    "Embedding posts (step 3 of 3) a.gz: 1%, you can ask now",
    "Embedding posts (step 3 of 3) a.gz: 2%, 10 min left, you can ask now",
    "",
  ]);
});

test("a terminal gets one line that is redrawn, and erased at the end", () => {
  const text = reportOn({ isTTY: true, columns: 80 });
  expect(text).toContain("90%, 1 s left");
  expect(text).not.toContain("\n");
  expect(text.endsWith("\r\u001b[2K")).toBe(true);
});
