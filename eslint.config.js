import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

const TESTS = ["**/*.test.ts", "**/*.contract.ts", "**/testing/**"];

/** Each folder imports only from those before it: see docs/architecture.md. */
const LAYERS = [
  "core",
  "models",
  "ingest",
  "index",
  "search",
  "prompts",
  "answer",
  "eval",
  "app",
  "training",
];

function importDirection(folder, position) {
  const layers = [...LAYERS.slice(position + 1), "scripts", "testing"].join("|");
  // A selector, unlike no-restricted-imports, also sees import().
  const selector =
    ":matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)" +
    `[source.value=/^(\\.\\.\\u002F)+(${layers})\\u002F/]`;
  const message = `${folder}/ must not import from ${layers.replaceAll("|", ", ")}: see docs/architecture.md.`;
  return {
    files: [`${folder}/**`],
    ignores: TESTS,
    rules: { "no-restricted-syntax": ["error", { selector, message }] },
  };
}

export default typescript.config(
  { ignores: ["dist", ".cache", ".quoth"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ["error", "smart"],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["**/*.ts", "**/*.tsx"],
    ignores: TESTS,
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  LAYERS.map(importDirection),
);
