import { digest } from "../../core/digest.ts";
import type { Cut } from "../../core/thread.ts";
import type { Store } from "../../index/store/store.ts";

/** A person's cuts of one flattened page. They are bound to its text, so they follow a copy and never a changed file. */
export interface Corrections {
  /** The hash of the page's text. */
  id: string;
  source: string;
  cuts: Cut[];
  /** The document that they were made on, to warn when it changes. */
  documentId?: string;
}

export function hashText(text: string): string {
  return digest(32, text);
}

export async function allCorrections(store: Store): Promise<Corrections[]> {
  return (await store.records("corrections")) as Corrections[];
}

/** The cuts for this very text. Warns if the document was corrected when its text was another. */
export function cutsFor(
  corrections: Corrections[],
  page: { documentId: string; source: string; text: string },
  warn: (message: string) => void,
): Cut[] | undefined {
  const textHash = hashText(page.text);
  const own = corrections.find((one) => one.id === textHash);
  if (!own && corrections.some(({ documentId }) => documentId === page.documentId)) {
    warn(
      `${page.source} has changed since its cuts were corrected, so the corrections are not applied. Correct it again, or run quoth correct --reset on it.`,
    );
  }
  return own?.cuts;
}
