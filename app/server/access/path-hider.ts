import { homedir } from "node:os";
import { basename, dirname, resolve } from "node:path";
import { packagePath } from "../../../core/package-path.ts";

/** Shortens these paths, and those of Quoth and the home folder, to their last part wherever a message names them. */
export function createPathHider(paths: string[]): (message: string) => string {
  const hidden = [...paths, packagePath(), homedir()]
    .map((path) => resolve(path))
    .filter((path) => dirname(path) !== path)
    .sort((a, b) => b.length - a.length)
    .map((path) => path.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  const pattern = new RegExp(`(?<![\\w.-])(?:${hidden.join("|")})(?![\\w-])`, "g");
  return (message) => message.replace(pattern, (path) => basename(path));
}
