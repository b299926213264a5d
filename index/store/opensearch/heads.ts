import type { StoredDocument } from "../store.ts";
import type { Connection } from "./connection.ts";
import { PassingFailure } from "./failures.ts";
import type { Locator, RemoteIndex } from "./remote-index.ts";

export interface LiveVersion extends Pick<StoredDocument, "source" | "model" | "threads" | "answers"> {
  version: string;
  /** The `StoredDocument`. */
  json: string;
  /** How many thread entries it has, and how many terms they hold. */
  entries: number;
  length: number;
  /** How many entries hold the file. Undefined if it is not kept. */
  contentParts?: number;
  /** Whether another version was live before it. */
  replaces: boolean;
  /** Whether the document is, where a search can see it. */
  unfinished?: boolean;
}

/**
 * The one entry that says which version of a document counts. A version goes from draft to live to retired, or from
 * draft to retired, and never back. So a retired version can be deleted by anyone, at any time.
 */
export interface Head {
  document: string;
  live?: LiveVersion;
  /** `seen` is when its writer last showed that it runs. */
  drafts: { version: string; seen: number }[];
  retired: string[];
}

export interface Heads {
  read(documentId: string): Promise<Head | undefined>;
  /**
   * Stores what `change` makes of the head, unless that is undefined. If another writer came between, or a reply was
   * lost, `change` is called again on what is stored then. Returns what was stored, which searches see too.
   */
  update(documentId: string, change: (head: Head) => Head | undefined): Promise<Head | undefined>;
}

export function headOf(documentId: string): Locator {
  return { id: `head:${documentId}` };
}

/** The versions whose entries a search must pass over. */
export function hiddenVersions({ drafts, retired }: Head): string[] {
  return [...drafts.map(({ version }) => version), ...retired];
}

export function createHeads(connection: Connection, name: string, index: RemoteIndex): Heads {
  return {
    read: async (documentId) => (await index.get<Head>([headOf(documentId)]))[0]?._source,

    update: (document, change) =>
      connection.persist("write", async (send) => {
        const [stored] = await index.get<Head>([headOf(document)], {}, "write");
        const head = change(stored?._source ?? { document, drafts: [], retired: [] });
        if (!head) return undefined;
        const unsettled = hiddenVersions(head).length > 0;
        const isKept = unsettled || head.live !== undefined;
        if (!isKept && !stored) return head;
        const { error } = await send({
          method: isKept ? "PUT" : "DELETE",
          path: `/${name}/_doc/${encodeURIComponent(headOf(document).id)}`,
          query: {
            refresh: true,
            ...(stored
              ? { if_seq_no: stored._seq_no as number, if_primary_term: stored._primary_term as number }
              : { op_type: "create" }),
          },
          body: isKept ? { ...head, kind: "head", unsettled } : undefined,
          expected: ["version_conflict_engine_exception"],
        });
        if (error) throw new PassingFailure("Other processes keep changing this document. Try again.");
        return head;
      }),
  };
}
