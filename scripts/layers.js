/** The folders of the product. Each imports only from those before it: see docs/architecture.md. */
export const LAYERS = ["core", "models", "ingest", "index", "search", "prompts", "answer", "eval", "app"];
