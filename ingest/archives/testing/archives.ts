import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { pack } from "tar-stream";

const bytesOf = (content) =>
  Buffer.from(
    typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content),
  );

/** `files` maps each name to its text, its bytes, or a value to write as JSON. */
export function zipOf(files) {
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([name, one]) => [name, bytesOf(one)])), {
      level: 1,
    }),
  );
}

export async function tarOf(files, links = {}) {
  const tar = pack();
  for (const [name, content] of Object.entries(files)) tar.entry({ name }, bytesOf(content));
  for (const [name, linkname] of Object.entries(links)) tar.entry({ name, linkname, type: "symlink" });
  tar.finalize();
  return gzipSync(await buffer(tar));
}
