// Installs and builds whatever is missing or out of date. All that it prints goes to standard error.
import { spawnSync } from "node:child_process";
import { buildStamp, installStamp, ROOT } from "./freshness.js";

/**
 * @param {string} news
 * @param {string} command
 * @param {string[]} parameters
 */
function step(news, command, parameters) {
  console.error(news);
  // On Windows npm is a batch file, which only a shell can start.
  const shell = command === "npm" && process.platform === "win32";
  const { status } = spawnSync(command, parameters, { cwd: ROOT, stdio: ["ignore", 2, 2], shell });
  if (status === 0) return;
  console.error("The set-up failed, for the reason above. Mend that, and run this again.");
  process.exit(1);
}

const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(
    `Quoth needs Node 20.19 or newer, and this is ${process.versions.node}. Install a newer Node.`,
  );
  process.exit(1);
}
if (!installStamp.isFresh()) {
  const flags = ["--include=dev", "--no-audit", "--no-fund", "--loglevel=error"];
  step("Installing packages. This happens once, and takes about a minute.", "npm", ["ci", ...flags]);
}
if (!buildStamp.isFresh()) step("Building Quoth.", process.execPath, ["scripts/build.js"]);
