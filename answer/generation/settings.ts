import { QuothError } from "../../core/errors.ts";
import type { EntailmentSettings } from "../../models/entailment/entailment.ts";

/** In seconds. Node's `fetch` gives up by itself after 300. */
export const TIMEOUT = { usual: 10, most: 300 };
/** In tokens. The usual one leaves room for a reply in a context of 4,096. */
export const BUDGET = { usual: 3000, least: 1000, most: 100_000 };

const PROVIDERS = {
  openai: { url: "https://api.openai.com/v1", urlVariable: "OPENAI_BASE_URL", keyVariable: "OPENAI_API_KEY" },
  anthropic: {
    url: "https://api.anthropic.com",
    urlVariable: "ANTHROPIC_BASE_URL",
    keyVariable: "ANTHROPIC_API_KEY",
  },
  ollama: { url: "http://127.0.0.1:11434", urlVariable: "OLLAMA_BASE_URL", keyVariable: undefined },
};

export type Provider = keyof typeof PROVIDERS;
type Environment = Record<string, string | undefined>;

/** Keys are not among these: they are read from the environment, so that no copy of the settings holds one. */
export interface WriterSettings extends EntailmentSettings {
  /** `PROVIDER:MODEL` */
  llm?: string;
  /** The model server's base URL. */
  llmUrl?: string;
  /** For how many seconds the model may be silent. */
  llmTimeout?: number;
  /** The size of the prompt, in tokens. */
  llmBudget?: number;
  /** Lets LangChain trace to LangSmith, if its own variables say so. */
  llmTrace?: boolean;
  /** A folder of templates that replace the shipped ones. */
  prompts?: string;
}

export interface Generation {
  provider: Provider;
  model: string;
  url: string;
  /** Whether `url` is the provider's usual server. */
  isUsualServer: boolean;
  key?: string;
  timeoutMs: number;
  budget: number;
  trace: boolean;
}

const wrong = (message: string): QuothError => new QuothError("invalid_request", message);

/** No message repeats the URL, which may hold a secret. */
function checkUrl(text: string, name: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw wrong(`${name} is not an http or https URL. Write it like http://127.0.0.1:8080/v1.`);
  if (url.username || url.password || url.search || url.hash)
    throw wrong(`${name} must not hold a user, a password or a query. Put a key in QUOTH_LLM_KEY.`);
  return url.href.replace(/\/(?:chat\/completions\/?)?$/, "");
}

function checkRange(value: number, name: string, least: number, most: number): number {
  if (value >= least && value <= most) return value;
  throw wrong(`${name} must be a number from ${least} to ${most}.`);
}

function readKey(variable: string | undefined, environment: Environment): string | undefined {
  const key = variable && environment[variable]?.trim();
  if (key && !/^[!-~]+$/.test(key))
    throw wrong(`${variable} holds a space or a character that no key has. Copy the key again.`);
  return key || undefined;
}

/** Undefined if no language model was asked for. */
export function readSettings(settings: WriterSettings, environment: Environment): Generation | undefined {
  const { llm, llmUrl, llmTimeout = TIMEOUT.usual, llmBudget = BUDGET.usual, llmTrace = false } = settings;
  if (llm === undefined) {
    if (llmUrl === undefined) return undefined;
    throw wrong("--llm-url needs a model. Add --llm openai:MODEL for an OpenAI-compatible server.");
  }
  const [, name = "", model = ""] = /^([^:]+):(.+)$/.exec(llm.trim()) ?? [];
  if (!Object.hasOwn(PROVIDERS, name.toLowerCase())) {
    const problem = name ? `There is no provider "${name}".` : "--llm takes PROVIDER:MODEL.";
    throw wrong(
      `${problem} Use openai:MODEL, anthropic:MODEL or ollama:MODEL. For any OpenAI-compatible server, use openai:MODEL with --llm-url.`,
    );
  }
  const provider = name.toLowerCase() as Provider;
  const { url: usualUrl, urlVariable, keyVariable } = PROVIDERS[provider];
  const url =
    llmUrl === undefined
      ? checkUrl(environment[urlVariable] || usualUrl, urlVariable)
      : checkUrl(llmUrl, "--llm-url");
  const isUsualServer = new URL(url).origin === new URL(usualUrl).origin;

  // A provider's key goes only where that provider's own client would send it.
  const mayUseOwnKey = llmUrl === undefined || isUsualServer;
  const key =
    readKey("QUOTH_LLM_KEY", environment) ?? (mayUseOwnKey ? readKey(keyVariable, environment) : undefined);
  if (!key && keyVariable && isUsualServer)
    throw wrong(
      `--llm ${provider} needs a key. Set ${keyVariable}, or name a server that needs none with --llm-url.`,
    );

  return {
    provider,
    model: model.trim(),
    url,
    isUsualServer,
    key,
    timeoutMs: checkRange(llmTimeout, "--llm-timeout", 0.1, TIMEOUT.most) * 1000,
    budget: checkRange(llmBudget, "--llm-budget", BUDGET.least, BUDGET.most),
    trace: llmTrace,
  };
}
