import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { status } from "../api/status.ts";
import { Icon } from "../parts/icon.tsx";
import { droppedIn } from "./dropped.ts";
import { addFiles } from "./uploads.ts";

export function DropZone(): VNode {
  function onChange({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    addFiles([...(currentTarget.files ?? [])]);
    // Or choosing the same file again, after mending it, would do nothing.
    currentTarget.value = "";
  }
  return (
    <label class="drop-zone">
      <input class="unseen" type="file" multiple onChange={onChange} />
      <Icon name="upload" />
      <strong>
        Drop files here, or <u>choose them</u>
      </strong>
      <span>
        FAQs, saved pages, PDF, Word, tables, ticket exports, mail or chats; also a folder or a zip of them
      </span>
    </label>
  );
}

/** Takes files that are dropped anywhere in the window, which the browser would otherwise leave the page to show. */
export function WindowDrop(): VNode | null {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    function on(type: "dragover" | "dragleave" | "drop", handle: (event: DragEvent) => void): void {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        if (status.value?.canWrite) handle(event);
      };
      addEventListener(type, listener, { signal: listening.signal });
    }
    on("dragover", () => setDragging(true));
    on("dragleave", ({ relatedTarget }) => relatedTarget || setDragging(false));
    on("drop", ({ dataTransfer }) => {
      setDragging(false);
      if (dataTransfer) addFiles(droppedIn(dataTransfer));
    });
    return () => listening.abort();
  }, []);
  return dragging ? <div class="window-drop">Drop to add to the library</div> : null;
}
