import type { LanguageShare } from "../../../core/language.ts";
import type { Progress } from "../../../core/progress.ts";
import type { Role } from "../../../core/thread.ts";
import type { SourceStatus } from "../../../ingest/pipeline/sources.ts";
import type { FieldChoice } from "../../../ingest/readers/records/chosen-fields.ts";

export interface Status {
  ready: boolean;
  searchable: boolean;
  /** The bundled samples are loaded. They cannot be changed, and the first upload replaces them. */
  samples: boolean;
  documents: number;
  threads: number;
  answers: number;
  languages: LanguageShare[];
  modelWarning?: string;
  llm: string | null;
  canWrite: boolean;
  activity: Progress | null;
  problems: string[];
  sources: SourceStatus[];
}

export interface DocumentRow {
  id: string;
  source: string;
  title?: string;
  threads: number;
  answers: number;
  sections: number;
  format: string;
  uploaded: boolean;
  correctable: boolean;
  warnings?: string[];
}

export interface Uploaded {
  documents: DocumentRow[];
  errors: { source: string; message: string; choice?: FieldChoice }[];
  passedOver?: { source: string; reason: string }[];
}

export interface CutPost {
  role: Role;
  startLine: number;
  endLine: number;
  doubtful?: boolean;
}

export interface Cuts {
  source: string;
  lines: string[];
  posts: CutPost[];
  corrected: boolean;
}
