import type { VNode } from "preact";
import type { DocumentRow } from "../api/shapes.ts";
import { status } from "../api/status.ts";
import { Activity, Meter } from "../parts/activity.tsx";
import { Icon } from "../parts/icon.tsx";
import { Problem } from "../parts/messages.tsx";
import { count, fileName } from "../wording.ts";
import { FieldChooser } from "./field-chooser.tsx";
import { sendAgain, type Upload, uploads } from "./uploads.ts";

/** What a document holds. A section counts as a thread with one answer, and is counted apart here. */
export function contentsOf({ threads, answers, sections }: DocumentRow): string {
  const posts =
    threads > sections
      ? `${count(threads - sections, "question")}, ${count(answers - sections, "answer")}`
      : "no questions";
  return sections === 0 ? posts : `${posts}, ${count(sections, "section")}`;
}

const LISTED_AT_MOST = 5;

function Added({ children }: { children: string }): VNode {
  return (
    <p class="upload-note added">
      <Icon name="check" />
      <span>{children}</span>
    </p>
  );
}

function UploadRow({ upload }: { upload: Upload }): VNode {
  const { dropped, sent, result } = upload;
  if (!result) {
    if (sent === undefined) return <p class="upload-note">{dropped.name} is waiting its turn</p>;
    if (sent < 1) return <Meter label={`Sending ${dropped.name}`} share={sent} />;
    return status.value?.activity ? <Activity /> : <Meter label={`Reading ${dropped.name}`} />;
  }
  const { documents, errors, passedOver = [] } = result;
  const others = passedOver.slice(0, LISTED_AT_MOST).map(({ source }) => fileName(source));
  return (
    <>
      {documents.length > LISTED_AT_MOST ? (
        <Added>{`Added ${count(documents.length, "document")} from ${dropped.name}`}</Added>
      ) : (
        documents.map((added) => <Added>{`Added ${fileName(added.source)}: ${contentsOf(added)}`}</Added>)
      )}
      {others.length > 0 && (
        <p class="upload-note">
          Passed over {count(passedOver.length, "file")} that Quoth does not read: {others.join(", ")}
          {passedOver.length > others.length && " and more"}
        </p>
      )}
      {errors.map(({ source, message, choice }) =>
        choice ? (
          <FieldChooser
            name={fileName(source)}
            choice={choice}
            onChoose={(fields) => sendAgain(upload, fields)}
          />
        ) : (
          <Problem>{message.includes(fileName(source)) ? message : `${source}: ${message}`}</Problem>
        ),
      )}
    </>
  );
}

export function UploadList(): VNode {
  return (
    <div class="uploads">
      {uploads.value.map((one) => (
        <UploadRow key={one.dropped} upload={one} />
      ))}
      {uploads.value.every(({ result }) => result) && <Activity />}
    </div>
  );
}
