import type { Option } from "commander";

export function llmFlags(): Option[] {
  return [];
}
