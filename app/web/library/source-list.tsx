import type { VNode } from "preact";
import type { SourceStatus } from "../../../ingest/pipeline/sources.ts";
import { Icon } from "../parts/icon.tsx";
import { count, webAddress } from "../wording.ts";

const KINDS = { discourse: "Discourse", github: "GitHub", "stack-exchange": "Stack Exchange", site: "Site" };

function Row({ address, kind, documents, syncedAt, error }: SourceStatus): VNode {
  const time =
    syncedAt && new Date(syncedAt).toLocaleString("en", { dateStyle: "medium", timeStyle: "short" });
  return (
    <li class="document">
      <Icon name="link" />
      <div>
        <strong>
          <a href={webAddress(address)?.href} target="_blank" rel="noopener noreferrer">
            {address.replace(/^https:\/\//, "")}
          </a>
        </strong>
        <span class="details">
          {kind && <span>{KINDS[kind]}</span>}
          <span>{count(documents, "document")}</span>
          <span>{time ? `in step ${time}` : "not yet in step"}</span>
        </span>
        {error && (
          <p class="warning">
            <Icon name="alert" />
            <span>{error}</span>
          </p>
        )}
      </div>
    </li>
  );
}

/** Only the operator can add or remove a source, so this has no buttons. */
export function SourceList({ sources }: { sources: SourceStatus[] }): VNode | null {
  if (sources.length === 0) return null;
  return (
    <ul class="fetched-from" aria-label="Sources">
      {sources.map((source) => (
        <Row key={source.address} {...source} />
      ))}
    </ul>
  );
}
