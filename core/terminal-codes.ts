// eslint-disable-next-line no-control-regex
const CODES = /(?:\x1b\[|\x9b)[\d;:?]{0,40}[@-~]|\x1b\][^\x07\x1b\n]{0,2000}(?:\x07|\x1b\\)|\x1b\(B|\0/g;

/** Without the colours, cursor moves and NULs that a pasted log holds. Dropping only the escape would leave `[32m`. */
export function withoutTerminalCodes(text: string): string {
  return text.replace(CODES, "");
}
