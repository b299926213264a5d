import { readFileSync } from "node:fs";
import { join } from "node:path";
import { QuothError } from "../core/errors.ts";
import { familyName, isAsTrained } from "./model-names.ts";

export type Role = "query" | "passage";

/** How a model is to be run. */
export interface Recipe {
  pooling: "mean" | "cls";
  prefixes: Record<Role, string>;
  /** The most tokens of a passage. A model does worse on longer texts than it was trained on. */
  passageTokens: number;
  /** The most that it is given. Beside a passage there may be a prefix, and line ends that count as tokens. */
  mostTokens: number;
}

/** Where sentence-transformers keeps a recipe. Many models have none of these. */
export const RECIPE_FILES = [
  "1_Pooling/config.json",
  "config_sentence_transformers.json",
  "sentence_bert_config.json",
] as const;

/** The length that the fast model was trained on. Only the strong model was measured with longer passages. */
export const PASSAGE_TOKENS = 256;
const FEWEST_TOKENS = 64;
const PREFIX_TOKENS = 16;

const PLAIN: Recipe = {
  pooling: "mean",
  prefixes: { query: "", passage: "" },
  passageTokens: PASSAGE_TOKENS,
  mostTokens: PASSAGE_TOKENS,
};
const INSTRUCTION = "Represent this sentence for searching relevant passages: ";

/** The families whose files, or whose conversions to ONNX, leave their recipe out. */
const FAMILIES: [name: RegExp, recipe: Partial<Recipe>][] = [
  [/(?:^|-)e5-(?:small|base|large)/, { prefixes: { query: "query: ", passage: "passage: " } }],
  [
    /^bge-\w+-en|^snowflake-arctic-embed-(?:xs|s|m|l)$|^mxbai-embed-large/,
    { pooling: "cls", prefixes: { query: INSTRUCTION, passage: "" } },
  ],
  [/^granite-embedding-small-english-r2$/, { pooling: "cls", passageTokens: 512, mostTokens: 608 }],
  [/^bge-/, { pooling: "cls" }],
  [/^nomic-embed-text/, { prefixes: { query: "search_query: ", passage: "search_document: " } }],
];

function settingsIn(folder: string, name: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(readFileSync(join(folder, name), "utf8")) as object) };
  } catch {
    return {};
  }
}

function poolingIn(folder: string, model: string): Recipe["pooling"] | undefined {
  const modes = Object.entries(settingsIn(folder, RECIPE_FILES[0]))
    .filter(([name, isOn]) => name.startsWith("pooling_mode_") && isOn === true)
    .map(([name]) => name.replace("pooling_mode_", ""))
    .join(" and ");
  if (modes === "") return undefined;
  if (modes === "mean_tokens") return "mean";
  if (modes === "cls_token") return "cls";
  throw new QuothError(
    "bad_file",
    `The model ${familyName(model)} pools by ${modes}, which Quoth cannot do. Give --model one with mean or CLS pooling.`,
  );
}

function prefixesIn(folder: string): Recipe["prefixes"] | undefined {
  const prompts = Object(settingsIn(folder, RECIPE_FILES[1]).prompts) as Record<string, unknown>;
  const text = (value: unknown): string => (typeof value === "string" ? value : "");
  const [query, passage] = [text(prompts.query), text(prompts.passage) || text(prompts.document)];
  return query || passage ? { query, passage } : undefined;
}

/** From the model's own files, or else from its family's name. */
export function recipeOf(model: string, folder: string): Recipe {
  if (!isAsTrained(model)) return PLAIN;
  const known = { ...PLAIN, ...FAMILIES.find(([name]) => name.test(familyName(model)))?.[1] };
  const trained = Number(settingsIn(folder, RECIPE_FILES[2]).max_seq_length);
  const prefixes = prefixesIn(folder) ?? known.prefixes;
  return {
    pooling: poolingIn(folder, model) ?? known.pooling,
    prefixes,
    mostTokens: known.mostTokens + (prefixes.passage ? PREFIX_TOKENS : 0),
    passageTokens: Math.min(Math.max(trained || Infinity, FEWEST_TOKENS), known.passageTokens),
  };
}
