const MB = 1024 * 1024;

/** The most bytes that are held at once. docs/formats.md states each of these. */
export const MAX_BYTES = {
  text: 32 * MB,
  html: 16 * MB,
  json: 128 * MB,
  /** JSON Lines other than threads are read this much at a time. */
  jsonBatch: 32 * MB,
  yaml: 8 * MB,
  mailbox: 512 * MB,
  mail: 64 * MB,
  table: 64 * MB,
  /** A PDF, xlsx or docx file as it lies on the disk. */
  packed: 64 * MB,
  /** What these unpack to, pictures aside. */
  unpackedXlsx: 64 * MB,
  /** Lower, as the library is slow. */
  unpackedDocx: 10 * MB,
  unpackedPdf: 256 * MB,
  /** A zip or tar file as it lies on the disk, and all that it unpacks to. */
  archive: 256 * MB,
  unpackedArchive: 512 * MB,
  /** One line of a threads file, or one row of a dump: the files themselves are streamed. */
  record: 16 * MB,
};

/** Up to each row's last filled cell, in all the sheets of a workbook. */
export const MAX_CELLS = 10_000_000;
export const MAX_ARCHIVE_ENTRIES = 50_000;
/** An archive inside an archive is read, but no further one. */
export const MAX_ARCHIVE_DEPTH = 2;
export const MAX_JSON_DEPTH = 100;
export const MAX_MARKUP_DEPTH = 512;

export function inMegabytes(bytes: number): string {
  return `${bytes / MB} MB`;
}
