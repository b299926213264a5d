import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";
import { LAYERS } from "./scripts/layers.js";

const TESTS = ["**/*.test.ts", "**/*.contract.ts", "**/testing/**"];

const FOLDERS = [...LAYERS, "training"];

function importDirection(folder, position) {
  const layers = [...FOLDERS.slice(position + 1), "scripts", "testing"].join("|");
  // A selector, unlike no-restricted-imports, also sees import().
  const selector =
    ":matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)" +
    `[source.value=/^(\\.\\.\\u002F)+(${layers})\\u002F/]`;
  const message = `${folder}/ must not import from ${layers.replaceAll("|", ", ")}: see CONTRIBUTING.md.`;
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
  FOLDERS.map(importDirection),
);
