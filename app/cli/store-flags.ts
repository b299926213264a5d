import type { Option } from "commander";
import { flag } from "./flags.ts";

export function storeFlags(): Option[] {
  return [flag("--data <folder>", "the store's folder").default(".quoth")];
}
