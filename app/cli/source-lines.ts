import { counted } from "../../core/counted.ts";
import type { SourceStatus } from "../../ingest/pipeline/sources.ts";
import { inUtc } from "../../ingest/sources/pacer.ts";
import { oneLine } from "./terminal.ts";

/** Such as `https://forum.example.org (discourse): 120 documents, in step at 2025-01-31 09:30 UTC`. */
export function sourceLines({ address, kind, documents, syncedAt, error }: SourceStatus): string[] {
  const step = syncedAt ? `in step at ${inUtc(Date.parse(syncedAt))}` : "not yet in step";
  const line = `${address}${kind ? ` (${kind})` : ""}: ${counted(documents, "document")}, ${step}`;
  return [oneLine(line), ...(error ? [`  Last error: ${oneLine(error)}`] : [])];
}
