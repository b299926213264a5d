import { expect, test } from "vitest";
import { readEvents } from "./events.ts";

test("a stream reads the same wherever it is cut", async () => {
  const bytes = Buffer.from(
    ': working\n\nevent: delta\ndata: {"text":"é😀[12]"}\n\nevent: answer\r\ndata:one\r\ndata: two\r\n\r\ndata: unfinished',
  );
  for (let cut = 0; cut <= bytes.length; cut++) {
    const events = [];
    const body = ReadableStream.from([bytes.subarray(0, cut), bytes.subarray(cut)]);
    for await (const event of readEvents(body)) events.push(event);
    expect(events).toEqual([
      { event: "delta", data: '{"text":"é😀[12]"}' },
      { event: "answer", data: "one\ntwo" },
    ]);
  }
});
