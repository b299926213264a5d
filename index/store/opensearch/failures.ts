import { QuothError } from "../../../core/errors.ts";

const MAX_REASON = 200;

/** As OpenSearch reports it, for a request or for one item of it. */
export interface Cause {
  type?: string;
  reason?: string;
  root_cause?: Cause[];
}

export const MISSING_INDEX = "index_not_found_exception";

/** A failure that may pass, so that the request is worth sending again. */
export class PassingFailure extends QuothError {
  constructor(message: string) {
    super("unavailable", message);
  }
}

export function incomplete(): PassingFailure {
  return new PassingFailure(
    "Some shards of the OpenSearch index did not answer. Check the cluster's health, and try again.",
  );
}

export function badStore(message: string): QuothError {
  return new QuothError("bad_store", message);
}

export function notOpenSearch(): QuothError {
  return badStore(
    "The server at the address of --store does not answer as OpenSearch does. Check the host, port and path.",
  );
}

/** For a request that got no reply. The client keeps only the message of the system's error. */
export function unreachable(message: string): QuothError {
  if (/certificate|altnames/i.test(message)) {
    return badStore(
      `The OpenSearch cluster's certificate is not trusted (${message.split(":")[0]}). Name its CA's PEM file with --store-ca, and use a host name that it lists.`,
    );
  }
  if (/EPROTO|wrong version number/.test(message))
    return badStore("The OpenSearch cluster does not speak TLS. Begin --store with http://.");
  const code = /\bE[A-Z_]{4,}\b/.exec(message)?.[0] ?? (/timed out/.test(message) ? "timed out" : "no reply");
  return new PassingFailure(
    `Cannot reach the OpenSearch cluster (${code}). Check that it runs, and the scheme, host and port of --store.`,
  );
}

/** For an error reply, or a failed item of one. A server passes these messages on, so they name no address or user. */
export function refusal(status: number, cause: Cause | undefined): QuothError {
  const { type = `status ${status}`, reason = "" } = cause?.root_cause?.[0] ?? cause ?? {};
  const detail = `${type}: ${reason.replace(/\s+/g, " ").slice(0, MAX_REASON)}`;
  if (status === 401)
    return badStore(
      "The OpenSearch cluster wants another user or password. Set --store-user and QUOTH_STORE_PASSWORD.",
    );
  if (type === "cluster_block_exception" && status < 500)
    return badStore(
      `The OpenSearch index is blocked (${detail}). Make room on its disks, or lift the block.`,
    );
  if (status === 403)
    return badStore(
      "The OpenSearch user may not do this. Give it the permissions that docs/deployment.md lists.",
    );
  if (status === 413)
    return new QuothError(
      "too_large",
      "The OpenSearch cluster refuses a request of this size. Raise its http.max_content_length, or its proxy's limit.",
    );
  if (status === 429)
    return new PassingFailure(`The OpenSearch cluster is overloaded (${type}). Try again later.`);
  if (status >= 500 || status === 408)
    return new PassingFailure(
      `The OpenSearch cluster cannot answer (${type}). Check its health, and try again.`,
    );
  if (/unknown setting \[index\.knn|unknown query \[knn\]|No handler for type \[knn_vector\]/.test(reason))
    return badStore(
      "The OpenSearch cluster lacks the k-NN plugin. Install opensearch-knn 3 or newer on every node.",
    );
  return cause?.type
    ? badStore(`OpenSearch refused a request (${detail}). See the cluster's log.`)
    : notOpenSearch();
}
