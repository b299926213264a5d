import type { VNode } from "preact";
import { describeLanguages } from "../../../core/language.ts";
import { messageOf, send } from "../api/client.ts";
import { status } from "../api/status.ts";
import { Button } from "../parts/button.tsx";
import { Problem, toast } from "../parts/messages.tsx";
import { saveFile } from "../parts/take-away.ts";
import { useTitle } from "../parts/use-title.ts";
import { count } from "../wording.ts";
import { DocumentList } from "./document-list.tsx";
import { DropZone } from "./drop-zone.tsx";
import { SourceList } from "./source-list.tsx";
import { UploadList } from "./upload-list.tsx";

async function exportFeedback(): Promise<void> {
  try {
    const questions = await (await send("feedback/questions")).blob();
    if (questions.size > 0) saveFile("questions.jsonl", questions);
    else toast("There is nothing to export yet. Mark some answers right or wrong.");
  } catch (error) {
    toast(messageOf(error));
  }
}

function FeedbackExport(): VNode {
  return (
    <section class="export">
      <div>
        <h2>Your own eval set</h2>
        <p>
          Answers marked right or wrong are kept in the store. Export them as questions for{" "}
          <code>quoth eval</code>.
        </p>
      </div>
      <Button look="outline" icon="download" onClick={exportFeedback}>
        Export feedback
      </Button>
    </section>
  );
}

export function LibraryPage(): VNode | null {
  useTitle("Library");
  if (!status.value) return null;
  const { documents, threads, answers, samples, canWrite, problems, sources, languages, modelWarning } =
    status.value;
  return (
    <div class="column page">
      <h1>Library</h1>
      <p class="lead">
        {documents === 0
          ? "No documents yet."
          : `${count(threads, "thread")} with ${count(answers, "answer")}, from ${count(documents, "document")}.`}
        {languages.length > 0 && ` Written in ${describeLanguages(languages)}.`}
        {samples && " These are model-written samples."}
        {samples && canWrite && " Your first upload takes their place."}
        {!canWrite && " This token can read them, but not change them."}
      </p>
      {modelWarning && <p class="note">{modelWarning}</p>}
      {canWrite && <DropZone />}
      <UploadList />
      {problems.map((problem) => (
        <Problem>{problem}</Problem>
      ))}
      <SourceList sources={sources} />
      <DocumentList canChange={canWrite && !samples} total={documents} />
      {canWrite && <FeedbackExport />}
    </div>
  );
}
