/** An object in JSON or YAML, or a table's row by its column names. */
export type Data = Record<string, unknown>;

export function isRecord(value: unknown): value is Data {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** What stands at a path such as `author.login`. */
export function valueAt(value: unknown, path: string): unknown {
  if (!isRecord(value)) return undefined;
  return path.split(".").reduce<unknown>((outer, key) => (isRecord(outer) ? outer[key] : undefined), value);
}

/** The first text or number that stands at one of these paths. */
export function textAt(value: unknown, ...paths: string[]): string | undefined {
  const found = paths
    .map((path) => valueAt(value, path))
    .find((one) => typeof one === "number" || (typeof one === "string" && one.trim()));
  return found === undefined ? undefined : String(found);
}

export function recordsAt(value: unknown, path: string): Data[] {
  const list = valueAt(value, path);
  return Array.isArray(list) ? list.filter(isRecord) : [];
}
