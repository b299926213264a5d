import mammoth from "mammoth";
import { blamingFile } from "../../files/file-errors.ts";
import { MAX_BYTES } from "../../files/limits.ts";
import { parsePage } from "../../markup/dom.ts";
import { threadsInPage } from "../prose/page-threads.ts";
import type { Reader } from "../reader.ts";
import { repack, unpackXml } from "./archive.ts";
import { inSlices } from "./docx-slices.ts";

const STYLES = [
  "p[style-name='Title'] => h1:fresh",
  "p[style-name^='toc '] => !",
  "p[style-name='Quote'] => blockquote > p:fresh",
  ...["Code", "Source Code", "HTML Preformatted"].map(
    (name) => `p[style-name='${name}'] => pre:separator('\\n')`,
  ),
];

export const read: Reader = async function* (file, options) {
  const parts = await unpackXml(file, MAX_BYTES.unpackedDocx);
  // A picture leaves only its alternative text.
  const convertImage = mammoth.images.imgElement(async () => ({ src: "" }));
  const settings = { styleMap: STYLES, convertImage, includeEmbeddedStyleMap: false };
  let html = "";
  for (const slice of inSlices(parts))
    html += (await blamingFile(file, () => mammoth.convertToHtml({ buffer: repack(slice) }, settings))).value;
  yield* threadsInPage(parsePage(html, file.source), file.source, options);
};
