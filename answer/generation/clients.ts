import { initChatModel } from "langchain/chat_models/universal";
import type { Generation, Provider } from "./settings.ts";
import type { Transport } from "./transport.ts";

/** The room that a reply gets, thinking included, in tokens, where the provider must be told. */
const REPLY_TOKENS = { anthropic: 4096, ollama: 2048 };
/** Clients refuse to start without a key, and would look for one in the environment. This one is never sent. */
const NO_KEY = "none";
/** What the clients add from the environment. */
const ACCOUNT_HEADERS = ["openai-organization", "openai-project"];
const KEY_HEADERS = ["authorization", "x-api-key"];
const LONGEST_ERROR = 8000;

export type Client = Awaited<ReturnType<typeof initChatModel>>;

/** What a server replied. `body` is the start of an error's. */
export interface ServerReply {
  status: number;
  headers: Headers;
  body?: string;
}

export interface Call {
  transport: Transport;
  /** Fields to add to the request's body. */
  wishes: Record<string, unknown>;
  signal: AbortSignal;
  onReply(reply: ServerReply): void;
}

/** The size of the context in tokens, if Quoth is the one to set it. */
export function contextOf({ provider, budget }: Generation): number | undefined {
  return provider === "ollama" ? budget + REPLY_TOKENS.ollama : undefined;
}

/** The fields of a request that Quoth would like, and can do without if a server refuses them. */
export function wishesOf({ provider, isUsualServer }: Generation): Call["wishes"] {
  // Unless it is told not to, Ollama drops the start of what does not fit its context, and says nothing.
  if (provider === "ollama") return { truncate: false, shift: false };
  // OpenAI's own reasoning models refuse any temperature, and its server cuts no prompt, so needs no count.
  return provider === "openai" && !isUsualServer
    ? { temperature: 0, stream_options: { include_usage: true } }
    : {};
}

/** The base URL is always given, since LangChain has variables of its own that would send the call elsewhere. */
const FIELDS: Record<Provider, (generation: Generation, send: typeof fetch) => object> = {
  openai: ({ url, key = NO_KEY }, fetch) => ({
    apiKey: key,
    configuration: { baseURL: url, fetch },
    streamUsage: false,
    // LangChain passes on only one of the names that servers give to a delta of reasoning.
    __includeRawResponse: true,
  }),
  anthropic: ({ url, key = NO_KEY }, fetch) => ({
    apiKey: key,
    anthropicApiUrl: url,
    clientOptions: { fetch, authToken: null },
    maxTokens: REPLY_TOKENS.anthropic,
  }),
  ollama: (generation, fetch) => ({
    baseUrl: generation.url,
    fetch,
    headers: generation.key ? { authorization: `Bearer ${generation.key}` } : {},
    temperature: 0,
    numCtx: contextOf(generation),
  }),
};

async function startOf({ body }: Response): Promise<string> {
  let text = "";
  for await (const piece of body?.pipeThrough(new TextDecoderStream()) ?? [])
    if ((text += piece).length > LONGEST_ERROR) break;
  return text.slice(0, LONGEST_ERROR);
}

function sender(
  { key, isUsualServer }: Generation,
  { transport, wishes, signal, onReply }: Call,
): typeof fetch {
  const withheld = [...(key ? [] : KEY_HEADERS), ...(isUsualServer ? [] : ACCOUNT_HEADERS)];
  return async (url, request) => {
    const response = await transport.fetch(String(url), {
      method: request?.method,
      headers: [...new Headers(request?.headers)].filter(([name]) => !withheld.includes(name)),
      body: JSON.stringify({ ...JSON.parse(request?.body as string), ...wishes }),
      signal,
      // A redirect would take `x-api-key` and the user's posts to another server.
      redirect: "manual",
    });
    const { ok, status, headers } = response;
    onReply({ status, headers, body: ok ? undefined : await startOf(response) });
    // Each client reads only its own provider's errors, and Ollama's prints to standard output over any other.
    if (!ok) throw new Error(`HTTP ${status}`);
    return response;
  };
}

/**
 * A client for one call. Ollama's does not pass a signal on to its request, and when it does stop it stops every
 * request that it has open. So calls share no client, and `signal` is bound to the request here.
 */
export function createClient(generation: Generation, call: Call): Promise<Client> {
  const { provider, model } = generation;
  return initChatModel(model, {
    modelProvider: provider,
    maxRetries: 0,
    ...FIELDS[provider](generation, sender(generation, call)),
  });
}
