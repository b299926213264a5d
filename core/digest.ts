import { createHash } from "node:crypto";

/** A short, stable name for some values: the start of their SHA-256, in hex. */
export function digest(length: number, ...values: unknown[]): string {
  return createHash("sha256").update(JSON.stringify(values)).digest("hex").slice(0, length);
}
