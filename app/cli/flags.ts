import { InvalidArgumentError, Option } from "commander";
import { messageOf } from "../../core/errors.ts";
import { wholeNumber } from "../../core/whole-number.ts";
import { checkBaseUrl } from "../../ingest/files/base-url.ts";
import { checkFields } from "../../ingest/readers/records/chosen-fields.ts";
import { SOURCE_KINDS } from "../../ingest/sources/address.ts";
import { POLL_SECONDS } from "../../ingest/sources/limits.ts";
import { STRONG_MODEL } from "../../models/model-names.ts";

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
      `a transformers.js embedding model, by name or folder (default: the store's, or ${STRONG_MODEL})`,
    ),
    flag("--models <folder>", "where models are cached (default: ~/.cache/quoth/models)"),
    flag("--threads <count>", "how many cores embed (default: all)").argParser(wholeNumber(1, 1024)),
  ];
}

function checkedBy(check: (text: string) => string): (text: string) => string {
  return (text) => {
    try {
      return check(text);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };
}

export function folderFlags(): Option[] {
  return [
    flag(
      "--base-url <address>",
      "where these pages are published, for links to their headings; or none",
    ).argParser(checkedBy(checkBaseUrl)),
    flag("--exclude <glob>", "files to leave out, such as 'drafts/**'; may be repeated").argParser(
      (glob: string, earlier: string[] = []) => [...earlier, glob],
    ),
  ];
}

export function fetchingFlags(): Option[] {
  return [
    flag(
      "--since <date>",
      "of an address, only what was active since 2025-01-31, or in the last 30d, 8w or 2y",
    ),
    flag("--limit <count>", "of an address, only this many of the latest threads or pages").argParser(
      wholeNumber(1, 10_000_000),
    ),
    flag("--refetch", "fetch all of an address again, changed or not"),
    flag("--kind <kind>", "what is at the address (default: ask it)").choices(SOURCE_KINDS),
    flag("--api <address>", "the root of a GitHub's or a Stack Exchange's API, if it is somewhere unusual"),
    flag("--poll <seconds>", `how often --watch asks an address (default: ${POLL_SECONDS})`).argParser(
      wholeNumber(1, 604_800),
    ),
  ];
}

export function readingFlags(): Option[] {
  return [
    flag("--site <host>", "the Stack Exchange site that a dump came from, for links"),
    flag("--encoding <name>", "the code page of files that do not mark theirs, such as windows-1251"),
    flag(
      "--fields <roles>",
      "which fields of a table or an export hold what: question=Summary,answer=Comment; or auto",
    ).argParser(checkedBy(checkFields)),
  ];
}
