import { InvalidArgumentError, Option } from "commander";
import { messageOf } from "../../core/errors.ts";
import { wholeNumber } from "../../core/whole-number.ts";
import { checkFields } from "../../ingest/readers/records/chosen-fields.ts";

/** An option that also reads its `QUOTH_*` variable. */
export function flag(flags: string, description: string): Option {
  const option = new Option(flags, description);
  const variable = `QUOTH_${option.name().toUpperCase().replaceAll("-", "_")}`;
  // Commander would take any value of a switch's variable for "on".
  const off = option.required ? /^$/ : /^(0|false|no|off|)$/i;
  if (off.test(process.env[variable] ?? "unset")) delete process.env[variable];
  return option.env(variable);
}

/** For an option that may be repeated, or hold several values parted by commas. */
export function commaList(value: string, earlier: string[] = []): string[] {
  return [
    ...earlier,
    ...value
      .split(",")
      .map((item) => item.trim())
      .filter(Boolean),
  ];
}

export function jsonFlag(): Option {
  return flag("--json", "print JSON");
}

export function modelFlags(): Option[] {
  return [
    flag(
      "--model <name>",
      "a transformers.js embedding model, by name or folder (default: the store's, or Xenova/all-MiniLM-L6-v2)",
    ),
    flag("--models <folder>", "where models are cached (default: ~/.cache/quoth/models)"),
    flag("--threads <count>", "how many cores embed (default: all)").argParser(wholeNumber(1, 1024)),
  ];
}

function fieldsFlag(): Option {
  return flag(
    "--fields <roles>",
    "which fields of a table or an export hold what: question=Summary,answer=Comment; or auto",
  ).argParser((text: string) => {
    try {
      return checkFields(text);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  });
}

export function readingFlags(): Option[] {
  return [
    flag("--site <host>", "the Stack Exchange site that a dump came from, for links"),
    flag("--encoding <name>", "the code page of files that do not mark theirs, such as windows-1251"),
    fieldsFlag(),
  ];
}
