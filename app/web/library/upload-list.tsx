import type { VNode } from "preact";
import type { DocumentRow } from "../api/shapes.ts";
import { status } from "../api/status.ts";
import { Activity, Meter } from "../parts/activity.tsx";
import { Icon } from "../parts/icon.tsx";
import { Problem } from "../parts/messages.tsx";
import { count, fileName } from "../wording.ts";
import { type Upload, uploads } from "./uploads.ts";

/** What a document holds. A section is stored as a thread with one answer, and is not counted as either here. */
export function contentsOf({ threads, answers, sections }: DocumentRow): string {
  const posts = `${count(threads - sections, "thread")}, ${count(answers - sections, "answer")}`;
  if (sections === 0) return posts;
  return threads > sections ? `${posts}, ${count(sections, "section")}` : count(sections, "section");
}

function UploadRow({ files, sent, result }: Upload): VNode {
  const names = files.map(({ name }) => name).join(", ");
  if (!result) {
    if (sent === undefined) return <p class="upload-note">{names} is waiting its turn</p>;
    if (sent < 1) return <Meter label={`Sending ${names}`} share={sent} />;
    return status.value?.activity ? <Activity /> : <Meter label={`Reading ${names}`} />;
  }
  return (
    <>
      {result.documents.map((added) => (
        <p class="upload-note added">
          <Icon name="check" />
          <span>
            Added {fileName(added.source)}: {contentsOf(added)}
          </span>
        </p>
      ))}
      {result.errors.map(({ source, message }) => (
        <Problem>{message.includes(fileName(source)) ? message : `${source}: ${message}`}</Problem>
      ))}
    </>
  );
}

export function UploadList(): VNode {
  return (
    <div class="uploads">
      {uploads.value.map((one) => (
        <UploadRow key={one.files} {...one} />
      ))}
      {uploads.value.every(({ result }) => result) && <Activity />}
    </div>
  );
}
