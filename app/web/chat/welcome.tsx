import type { VNode } from "preact";
import { request } from "../api/client.ts";
import type { Status } from "../api/shapes.ts";
import { status } from "../api/status.ts";
import { useLoaded } from "../api/use-loaded.ts";
import { DropZone } from "../library/drop-zone.tsx";
import { Activity } from "../parts/activity.tsx";
import { Icon, Raven } from "../parts/icon.tsx";
import { count } from "../wording.ts";
import { ask } from "./asking.ts";
import { Composer } from "./composer.tsx";

function Suggestions(): VNode | null {
  const { data } = useLoaded((signal) => request<{ questions: string[] }>("suggestions", { signal }), []);
  if (!data?.questions.length) return null;
  return (
    <section class="suggestions">
      <h2 class="label">Asked in these threads</h2>
      <ul>
        {data.questions.slice(0, 4).map((question) => (
          <li key={question}>
            <button onClick={() => ask(question)}>
              <span>{question}</span>
              <Icon name="forward" />
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

function WhatIsLoaded({ samples, threads, answers, documents, llm, canWrite }: Status): VNode {
  const how = llm
    ? `Answers are written by ${llm}, with their sources.`
    : "Every answer is quoted, with its source.";
  if (threads === 0) return <>{how}</>;
  if (samples) {
    return (
      <>
        {count(threads, "model-written sample thread")} on Objective-C, C and C++ are loaded. {how}{" "}
        {canWrite && <a href="#/library">Add your own documents</a>}
      </>
    );
  }
  return (
    <>
      {count(threads, "thread")} with {count(answers, "answer")}, from{" "}
      <a href="#/library">{count(documents, "document")}</a>. {how}
    </>
  );
}

export function Welcome(): VNode {
  const now = status.value;
  if (now?.ready && now.documents === 0 && !now.activity) {
    return (
      <div class="column welcome">
        <Raven />
        <h1>
          Nothing to <mark>quote</mark> yet.
        </h1>
        <p class="lead">
          {now.canWrite
            ? "Give Quoth some threads, an FAQ or a manual, and it will answer from them."
            : "There are no documents here, and this token cannot add any."}
        </p>
        {now.canWrite && <DropZone />}
      </div>
    );
  }
  return (
    <div class="column welcome">
      <Raven />
      <h1>
        Someone has <mark>already answered</mark> that.
      </h1>
      <p class="lead">{now && <WhatIsLoaded {...now} />}</p>
      <Composer />
      <Activity />
      {now?.ready && <Suggestions />}
    </div>
  );
}
