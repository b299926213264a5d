import { cleanThread } from "../../clean-thread.ts";
import { fileInMemory } from "../../files/document-file.ts";
import { detectFormat } from "../formats.ts";

export async function readDocument(file, options = {}) {
  const warnings = [];
  const readOptions = { warn: (message) => warnings.push(message), ...options };
  const format = await detectFormat(file, readOptions);
  const threads = [];
  for await (const thread of format.read(file, readOptions)) threads.push(thread);
  return { format: format.name, threads, warnings };
}

/** Reads text, bytes, or any other value as JSON, as if it were a file of this name. */
export function readFile(name, content, options = {}) {
  const isRaw = typeof content === "string" || content instanceof Uint8Array;
  return readDocument(fileInMemory(name, Buffer.from(isRaw ? content : JSON.stringify(content))), options);
}

export async function threadsOf(name, content, options = {}) {
  return (await readFile(name, content, options)).threads;
}

/** Each thread as its title followed by its answers. */
export async function outlineOf(name, content, options = {}) {
  const threads = await threadsOf(name, content, options);
  return threads.map(({ title, answers }) => [title, ...answers.map(({ body }) => body)]);
}

/** The code and the message of the error that reading ends in. */
export function failureOf(name, content, options = {}) {
  return readFile(name, content, options).then(
    () => "no error",
    (error) => `${error.code}: ${error.message}`,
  );
}

/** Each question as its title and its answers, cleaned and on one line. Sections are left out. */
export async function questionsOf(name, content, options = {}) {
  const threads = (await threadsOf(name, content, options)).map((thread) => cleanThread(thread, ""));
  return threads
    .filter(({ section }) => !section)
    .map(({ title, posts }) => [title, ...posts.slice(1).map(({ text }) => text.replace(/\s+/g, " "))]);
}
