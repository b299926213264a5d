import { signal } from "@preact/signals";
import { messageOf } from "../api/client.ts";
import type { Uploaded } from "../api/shapes.ts";
import { documentsChanged, refreshStatus } from "../api/status.ts";
import { upload } from "../api/upload.ts";
import { announce } from "../parts/messages.tsx";
import { go } from "../route.ts";
import { count } from "../wording.ts";

export interface Upload {
  files: File[];
  /** The share that has left the browser. Undefined while it waits its turn. */
  sent?: number;
  result?: Uploaded;
}

export const uploads = signal<Upload[]>([]);
let queue = Promise.resolve();

/** One request a file, so that each has its own progress and its own limit. A dump's authors go with its posts. */
function batchesOf(files: File[]): File[][] {
  const isDump = (file: File): boolean => /^(posts|users)\.xml$/i.test(file.name);
  const batches = [files.filter(isDump), ...files.filter((file) => !isDump(file)).map((file) => [file])];
  return batches.filter((batch) => batch.length > 0);
}

/** A dropped folder arrives as a file that cannot be read, and sending it would look like a lost server. */
async function checkReadable(files: File[]): Promise<void> {
  await Promise.all(files.map((file) => file.slice(0, 1).arrayBuffer())).catch(() => {
    throw new Error("The browser cannot read this. If it is a folder, drop the files in it.");
  });
}

async function sendBatch(files: File[]): Promise<void> {
  const update = (change: Partial<Upload>): void => {
    uploads.value = uploads.value.map((one) => (one.files === files ? { ...one, ...change } : one));
  };
  function onSent(sent: number): void {
    update({ sent });
    if (sent === 1) setTimeout(refreshStatus, 300);
  }
  update({ sent: 0 });
  const result = await checkReadable(files)
    .then(() => upload(files, onSent))
    .catch((error: unknown) => ({
      documents: [],
      errors: [{ source: files[0]?.name ?? "", message: messageOf(error) }],
    }));
  await documentsChanged();
  update({ result });
  if (result.documents.length > 0) announce(`Added ${count(result.documents.length, "document")}.`);
}

export function addFiles(files: File[]): void {
  if (files.length === 0) return;
  const batches = batchesOf(files);
  uploads.value = [...uploads.value.filter(({ result }) => !result), ...batches.map((files) => ({ files }))];
  for (const batch of batches) queue = queue.then(() => sendBatch(batch));
  go("#/library");
}
