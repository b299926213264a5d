/** The folders of the product. Each imports only from those before it: see CONTRIBUTING.md. */
export const LAYERS = [
  "core",
  "text",
  "models",
  "index",
  "ingest",
  "search",
  "prompts",
  "answer",
  "eval",
  "app",
];
