import type { Mark } from "./inline-writer.ts";

export type Attributes = Record<string, string | undefined>;

const names = (list: string): Set<string> => new Set(list.split(" "));

/** Elements whose content is not the text of a post. */
export const DROPPED = names("script style title template noscript svg iframe object select");

/** Elements that only part one paragraph from the next. */
export const PLAIN_BLOCKS = names(
  "p div section article main aside header footer nav figure figcaption details summary dl dt dd address " +
    "center form fieldset caption",
);

export const MARKS = new Map<string, Mark>([
  ["strong", "**"],
  ["b", "**"],
  ["em", "*"],
  ["i", "*"],
  ["del", "~~"],
  ["s", "~~"],
  ["strike", "~~"],
  ["sup", "^"],
  ["code", "code"],
  ["kbd", "code"],
  ["tt", "code"],
  ["samp", "code"],
]);

export function languageOf(attributes: Attributes): string | undefined {
  const language = /(?:^|\s)(?:lang|language|highlight-source)-([\w+#.-]+)/.exec(attributes.class ?? "")?.[1];
  return language && !/^(none|auto|default|nohighlight)$/.test(language) ? language : undefined;
}

/** An address that is worth keeping and safe to follow. */
export function addressOf(value: string | undefined): string | undefined {
  const address = value?.replace(/\p{Cc}/gu, "").trim();
  if (!address || address.startsWith("#")) return undefined;
  if (/^[a-z][a-z\d+.-]*:/i.test(address))
    return /^(https?|ftp|mailto):/i.test(address) ? address : undefined;
  return address.startsWith("//") ? `https:${address}` : address;
}
