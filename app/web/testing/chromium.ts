import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const folders = (process.env.PATH ?? "").split(delimiter);

export const chromiumPath =
  process.env.QUOTH_CHROMIUM ||
  NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));

export const NO_BROWSER = "Chromium is not on PATH. Install it, or name it in QUOTH_CHROMIUM.";

export function launchChromium(): Promise<Browser> {
  if (!chromiumPath) throw new Error(NO_BROWSER);
  const args = ["--disable-gpu", "--disable-lcd-text", "--disable-quic", "--disable-background-networking"];
  return chromium.launch({
    executablePath: chromiumPath,
    args: [...args, "--no-first-run", "--disable-component-update", "--disable-sync"],
  });
}
