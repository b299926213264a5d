import { signal } from "@preact/signals";
import { messageOf } from "../api/client.ts";
import type { Uploaded } from "../api/shapes.ts";
import { documentsChanged, refreshStatus } from "../api/status.ts";
import { upload } from "../api/upload.ts";
import { announce } from "../parts/messages.tsx";
import { go } from "../route.ts";
import { count } from "../wording.ts";
import { type Dropped, toFile } from "./dropped.ts";

export interface Upload {
  dropped: Dropped;
  /** The share that has left the browser. Undefined while it waits its turn. */
  sent?: number;
  result?: Uploaded;
}

export const uploads = signal<Upload[]>([]);
let queue = Promise.resolve();

/** One request for each, so that each has its own progress and its own limit. */
async function send(dropped: Dropped, fields?: string): Promise<void> {
  const update = (change: Partial<Upload>): void => {
    uploads.value = uploads.value.map((one) => (one.dropped === dropped ? { ...one, ...change } : one));
  };
  function onSent(sent: number): void {
    update({ sent });
    if (sent === 1) setTimeout(refreshStatus, 300);
  }
  update({ sent: 0 });
  const result = await toFile(dropped)
    .then((file) => upload(file, fields, onSent))
    .catch((error: unknown) => ({
      documents: [],
      errors: [{ source: dropped.name, message: messageOf(error) }],
    }));
  await documentsChanged();
  update({ result });
  if (result.documents.length > 0) announce(`Added ${count(result.documents.length, "document")}.`);
}

export function addFiles(all: Dropped[]): void {
  if (all.length === 0) return;
  uploads.value = [...uploads.value.filter(({ result }) => !result), ...all.map((dropped) => ({ dropped }))];
  for (const dropped of all) queue = queue.then(() => send(dropped));
  go("#/library");
}

export function sendAgain({ dropped }: Upload, fields: string): void {
  uploads.value = uploads.value.map((one) => (one.dropped === dropped ? { dropped } : one));
  queue = queue.then(() => send(dropped, fields));
}
