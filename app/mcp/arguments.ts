import { z } from "zod";

type Reading = (given: unknown) => unknown;

/** Models and their clients often send a number, a flag or a list as its JSON text. */
export const asValue: Reading = (given) => {
  try {
    return typeof given === "string" ? JSON.parse(given) : given;
  } catch {
    return given;
  }
};

/** An error code or a year may come as a number. */
export const asText: Reading = (given) => (typeof given === "number" ? String(given) : given);

export const asList: Reading = (given) => {
  const value = asValue(given);
  return (Array.isArray(value) ? value : [given]).map(asText);
};

/** Takes an argument as it was meant. The schema that clients are shown stays the plain one, which all models follow. */
export function lenient<Schema extends z.ZodType>(
  schema: Schema,
  read: Reading,
): z.ZodType<z.output<Schema>> {
  return z.preprocess(read, schema);
}

/** `null` and the empty string mean that it was not given. */
export function optional<Schema extends z.ZodType>(
  schema: Schema,
  read: Reading,
): z.ZodOptional<z.ZodType<z.output<Schema> | undefined>> {
  return lenient(schema.optional(), (given) =>
    given === "" || asValue(given) === null ? undefined : read(given),
  ).optional();
}
