import type { Option } from "commander";
import { BUDGET, TIMEOUT } from "../../answer/generation/settings.ts";
import { DEFAULT_CAUTION } from "../../answer/reading/verdict.ts";
import { checkCaution } from "../../answer/limits.ts";
import { wholeNumber } from "../../core/whole-number.ts";
import { flag } from "./flags.ts";

/** How answers are judged, and who writes them. */
export function answerFlags(): Option[] {
  return [
    flag(
      "--caution <share>",
      `from 0 to 1: more refuses more, and is sure less often (default: ${DEFAULT_CAUTION})`,
    ).argParser((text) => checkCaution(text.trim() ? Number(text) : NaN)),
    flag(
      "--llm <provider:model>",
      "let a language model write the answers: openai:MODEL, anthropic:MODEL or ollama:MODEL",
    ),
    flag("--llm-url <url>", "the model server's base URL; it is sent no key but QUOTH_LLM_KEY"),
    flag("--llm-timeout <seconds>", `how long the model may be silent (default: ${TIMEOUT.usual})`).argParser(
      wholeNumber(1, TIMEOUT.most),
    ),
    flag("--llm-budget <tokens>", `the size of the prompt (default: ${BUDGET.usual})`).argParser(
      wholeNumber(BUDGET.least, BUDGET.most),
    ),
    flag("--llm-trace", "let LangChain send prompts and replies to LangSmith, if its variables say so"),
    flag(
      "--entailment-model <name>",
      "the model that checks written sentences: a name on the hub, a folder, or none",
    ),
    flag("--prompts <folder>", "a folder with your own system.txt or question.txt"),
  ];
}
