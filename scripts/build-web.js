/**
 * Builds the page into `dist/web/`.
 * @returns {Promise<import("esbuild").Metafile[]>}
 */
export async function buildWeb() {
  return [];
}
