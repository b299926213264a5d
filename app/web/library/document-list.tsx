import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { messageOf, request, send } from "../api/client.ts";
import type { DocumentRow } from "../api/shapes.ts";
import { documentsChanged } from "../api/status.ts";
import { useLoaded } from "../api/use-loaded.ts";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icon.tsx";
import { Problem, toast } from "../parts/messages.tsx";
import { address } from "../route.ts";
import { fileName } from "../wording.ts";
import { contentsOf } from "./upload-list.tsx";
import { uploads } from "./uploads.ts";

const PAGE = 50;

async function remove({ id, source, title }: DocumentRow): Promise<void> {
  try {
    await send(`documents/${id}`, { method: "DELETE" });
    toast(`Removed ${title || fileName(source)}`);
    uploads.value = uploads.value.filter(({ result }) => !result?.documents.some((one) => one.id === id));
  } catch (error) {
    toast(messageOf(error));
  }
  await documentsChanged();
}

const takeFocus = (button: HTMLButtonElement | null): void => button?.focus();

function Row({ row, canChange }: { row: DocumentRow; canChange: boolean }): VNode {
  const [asking, setAsking] = useState(false);
  const name = row.title || fileName(row.source);
  const place = row.title ? row.source : row.source.slice(0, -name.length);
  return (
    <li class="document">
      <Icon name="file" />
      <div>
        <strong title={row.source}>{name}</strong>
        <span class="details">
          <span>{contentsOf(row)}</span>
          <span>{row.format}</span>
          <span>{`${row.uploaded ? "uploaded " : ""}${place}`.trim()}</span>
        </span>
        {row.warnings?.map((warning) => (
          <p class="warning">
            <Icon name="alert" />
            <span>{warning}</span>
          </p>
        ))}
      </div>
      {row.correctable && !asking && (
        <a class="button quiet" href={address(`library/${row.id}`)} aria-label={`Cuts of ${name}`}>
          <Icon name="cut" />
          Cuts
        </a>
      )}
      {asking && (
        <Button look="danger" ref={takeFocus} onClick={() => remove(row)}>
          Remove
        </Button>
      )}
      {canChange && (
        <Button
          icon={asking ? "close" : "trash"}
          label={`${asking ? "Keep" : "Remove"} ${name}`}
          onClick={() => setAsking(!asking)}
        />
      )}
    </li>
  );
}

export function DocumentList({ canChange, total }: { canChange: boolean; total: number }): VNode {
  const [wanted, setWanted] = useState(0);
  const lastPage = Math.max(0, Math.ceil(total / PAGE) - 1);
  const page = Math.min(wanted, lastPage);
  const { data, error } = useLoaded(
    (signal) =>
      request<{ documents: DocumentRow[] }>(`documents?offset=${page * PAGE}&limit=${PAGE}`, { signal }),
    [page],
  );
  return (
    <>
      {error && <Problem>{error}</Problem>}
      <ul class="documents">
        {data?.documents.map((row) => (
          <Row key={row.id} row={row} canChange={canChange} />
        ))}
      </ul>
      {lastPage > 0 && (
        <nav class="pager" aria-label="Pages of documents">
          <Button
            icon="back"
            label="Previous page"
            disabled={page === 0}
            onClick={() => setWanted(page - 1)}
          />
          Page {page + 1} of {lastPage + 1}
          <Button
            icon="forward"
            label="Next page"
            disabled={page === lastPage}
            onClick={() => setWanted(page + 1)}
          />
        </nav>
      )}
    </>
  );
}
