/// <reference lib="esnext.disposable" preserve="true" />
// LangChain's declarations use Symbol.asyncDispose, which a user's own settings may not declare.
import { Document } from "@langchain/core/documents";
import { BaseRetriever } from "@langchain/core/retrievers";
import type { Hit } from "../../search/hit.ts";

/** Gives one document for each post, best first. Its metadata is the rest of the hit. */
export class QuothRetriever extends BaseRetriever<Omit<Hit, "text">> {
  lc_namespace: string[] = ["quoth", "retrievers"];
  private readonly search: (query: string) => Promise<Hit[]>;

  constructor(search: (query: string) => Promise<Hit[]>) {
    super();
    this.search = search;
  }

  override async _getRelevantDocuments(query: string): Promise<Document<Omit<Hit, "text">>[]> {
    const hits = await this.search(query);
    return hits.map(
      ({ text, ...metadata }) => new Document({ id: metadata.postId, pageContent: text, metadata }),
    );
  }
}
