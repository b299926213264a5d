import { initChatModel } from "langchain/chat_models/universal";
import type { Generation, Provider } from "./settings.ts";

/** The room that a reply gets, in tokens, where the provider must be told. */
const REPLY_TOKENS = { anthropic: 4096, ollama: 1024 };
/** Clients refuse to start without a key, and would look for one in the environment. This one is never sent. */
const NO_KEY = "none";
/** What the clients add from the environment. */
const ACCOUNT_HEADERS = ["openai-organization", "openai-project"];
const KEY_HEADERS = ["authorization", "x-api-key"];

export type Client = Awaited<ReturnType<typeof initChatModel>>;

/** The base URL is always given, since LangChain has variables of its own that would send the call elsewhere. */
const FIELDS: Record<Provider, (generation: Generation, send: typeof fetch) => object> = {
  openai: ({ url, key = NO_KEY, isUsualServer }, fetch) => ({
    apiKey: key,
    configuration: { baseURL: url, fetch },
    streamUsage: false,
    // OpenAI's own reasoning models refuse any temperature.
    ...(!isUsualServer && { temperature: 0 }),
  }),
  anthropic: ({ url, key = NO_KEY }, fetch) => ({
    apiKey: key,
    anthropicApiUrl: url,
    clientOptions: { fetch, authToken: null },
    maxTokens: REPLY_TOKENS.anthropic,
  }),
  ollama: ({ url, key, budget }, fetch) => ({
    baseUrl: url,
    fetch,
    headers: key ? { authorization: `Bearer ${key}` } : {},
    temperature: 0,
    // Ollama cuts a prompt silently to fit its context.
    numCtx: budget + REPLY_TOKENS.ollama,
  }),
};

/**
 * A client for one call. Ollama's does not pass a signal on to its request, and when it does stop it stops every
 * request that it has open. So calls share no client, and `signal` is bound to the request here.
 */
export function createClient(
  generation: Generation,
  call: { signal?: AbortSignal; onResponse?(response: Response): void } = {},
): Promise<Client> {
  const { provider, model, key, isUsualServer } = generation;
  const withheld = [...(key ? [] : KEY_HEADERS), ...(isUsualServer ? [] : ACCOUNT_HEADERS)];
  const send: typeof fetch = async (url, request) => {
    const headers = new Headers(request?.headers);
    for (const name of withheld) headers.delete(name);
    // A redirect would take `x-api-key` and the user's posts to another server.
    const response = await fetch(url, { ...request, headers, signal: call.signal, redirect: "manual" });
    call.onResponse?.(response);
    return response;
  };
  return initChatModel(model, {
    modelProvider: provider,
    maxRetries: 0,
    ...FIELDS[provider](generation, send),
  });
}
