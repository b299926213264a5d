import { existsSync } from "node:fs";
import { join } from "node:path";
import { ChatPromptTemplate, parseTemplate } from "@langchain/core/prompts";
import { codeOf, QuothError } from "../core/errors.ts";
import { packagePath } from "../core/package-path.ts";
import { fileOnDisk } from "../ingest/files/document-file.ts";
import { badFile } from "../ingest/files/file-errors.ts";
import { readText } from "../ingest/files/text.ts";

const FILES = ["system.txt", "question.txt"];
const REQUIRED = ["sources", "question"];
const VARIABLES = [...REQUIRED, "history"];

export type PromptValues = Record<"sources" | "question" | "history", string>;

export interface Prompt {
  template: ChatPromptTemplate<PromptValues>;
  /** All of its own text, for the token budget. */
  text: string;
}

function variablesOf(text: string, source: string): string[] {
  const wayOut = "Use {sources}, {question} and {history}, and write any other brace twice.";
  let variables: string[];
  try {
    variables = parseTemplate(text, "f-string").flatMap((node) =>
      node.type === "variable" ? [node.name] : [],
    );
  } catch (error) {
    throw badFile({ source }, `a brace has no partner. ${wayOut}`, error);
  }
  const unknown = variables.find((name) => !VARIABLES.includes(name));
  if (unknown !== undefined) throw badFile({ source }, `{${unknown.slice(0, 40)}} is no variable. ${wayOut}`);
  return variables;
}

async function readTemplate(path: string): Promise<{ text: string; variables: string[] }> {
  try {
    const text = (await readText(await fileOnDisk(path, path), { warn() {} })).trim();
    return { text, variables: variablesOf(text, path) };
  } catch (error) {
    if (error instanceof QuothError) throw error;
    throw badFile(
      { source: path },
      `it cannot be opened (${codeOf(error)}). Make it a readable text file.`,
      error,
    );
  }
}

/** Each file in `folder` replaces the shipped one of its name. */
export async function loadPrompt(folder?: string): Promise<Prompt> {
  const own = (name: string): string | undefined =>
    folder !== undefined && existsSync(join(folder, name)) ? join(folder, name) : undefined;
  if (folder !== undefined && !FILES.some(own)) {
    throw new QuothError(
      "not_found",
      `There is no ${FILES.join(" or ")} in ${folder}. Copy one there from ${packagePath("prompts")}, or leave out --prompts.`,
    );
  }
  const templates = await Promise.all(
    FILES.map((name) => readTemplate(own(name) ?? packagePath("prompts", name))),
  );
  const missing = REQUIRED.find((name) => !templates.some(({ variables }) => variables.includes(name)));
  if (missing)
    throw new QuothError("bad_file", `No template in ${folder} uses {${missing}}. Add it to question.txt.`);

  const [system = "", question = ""] = templates.map(({ text }) => text);
  const messages: [string, string][] = [
    ["system", system],
    ["human", question],
  ];
  return {
    template: ChatPromptTemplate.fromMessages<PromptValues>(messages.filter(([, text]) => text)),
    text: system + question,
  };
}
