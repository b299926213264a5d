import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { pack } from "tar-stream";
import { expect, test } from "vitest";
import { zipOf } from "../../ingest/archives/testing/archives.ts";
import { MAX_ARCHIVE_ENTRIES, MAX_BYTES } from "../../ingest/files/limits.ts";
import { folderWith, runQuoth } from "../../testing/workspace.ts";

const MB = 2 ** 20;

function tarHeader(size) {
  const tar = pack();
  tar.entry({ name: "a.txt", size });
  return new Promise((resolve) => tar.once("data", resolve));
}

/** Gzip files may follow one another, so a huge one costs only the packing of one piece. */
const repeated = (bytes, times) => Buffer.concat(Array(times).fill(gzipSync(bytes)));

const BOMBS = {
  "large.tar.gz": [
    async () => repeated(Buffer.concat([await tarHeader(16 * MB), Buffer.alloc(16 * MB)]), 640),
    /once unpacked: it holds more than 512 MB/,
  ],
  "many.tar.gz": [
    async () => repeated(Buffer.concat(Array(1000).fill(await tarHeader(0))), MAX_ARCHIVE_ENTRIES / 100),
    /more than 50,000 entries/,
  ],
  "large.zip": [
    () => {
      const zip = zipOf({ "a.txt": "a".repeat(1000) });
      zip.writeUInt32LE(MAX_BYTES.unpackedArchive + 1, zip.indexOf("PK\x01\x02", "latin1") + 24);
      return zip;
    },
    /once unpacked: it holds more than 512 MB/,
  ],
};

// The heap is capped, the peak of all memory is reported at exit, and the test's time limit caps the time.
const WATCHED = `--max-old-space-size=128 --import=data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))`;

test.each(Object.entries(BOMBS))(
  "%s is refused in little memory, and nothing is written",
  async (name, [make, message]) => {
    const cwd = folderWith({ [name]: await make() });
    const { status, stdout, stderr } = await runQuoth(["inspect", name], {
      cwd,
      env: { NODE_OPTIONS: WATCHED },
    });
    expect([status, stderr, readdirSync(cwd)]).toEqual([1, expect.stringMatching(message), [name]]);
    expect(parseInt(stdout) * 1024).toBeLessThan(300 * MB);
  },
);
