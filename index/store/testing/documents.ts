import { createHash } from "node:crypto";
import { digest } from "../../../core/digest.ts";
import { meanDirection } from "../../../core/vectors.ts";
import { cleanThread } from "../../../ingest/clean-thread.ts";
import { termString } from "../../../text/terms.ts";
import { TITLE } from "../store.ts";

/** A store must only keep vectors and find the nearest, so any vector that follows from the text will do. */
export function vectorOf(text, dimensions = 32) {
  const bytes = createHash("shake256", { outputLength: dimensions }).update(text).digest();
  return meanDirection([Float32Array.from(bytes, (byte) => byte - 127.5)]);
}

export function indexed(id, title, { answers = [], tags = [], dimensions } = {}) {
  const raw = { id, title, tags, format: "text", question: { body: "" } };
  const thread = cleanThread({ ...raw, answers: answers.map((body) => ({ body })) }, id);
  return {
    thread,
    hash: digest(24, thread, dimensions),
    terms: { title: termString(title), posts: ["", ...answers].map(termString) },
    passages: [title, ...answers].map((text, i) => ({
      post: i || TITLE,
      key: digest(32, text, dimensions),
      vector: vectorOf(text, dimensions),
    })),
  };
}

/** Threads whose ids are the prefix and a number, and whose titles are the word and that number. */
export function numbered(prefix, count, word = "note") {
  return Array.from({ length: count }, (_, i) => indexed(`${prefix}${i}`, `${word} ${i}`));
}

export function documentOf(id, threads, details = {}) {
  return {
    ...{ id, source: `${id}.jsonl`, format: "threads", model: "model", sections: 0 },
    fingerprint: digest(16, ...threads.map(({ hash }) => hash)),
    threads: threads.length,
    answers: threads.reduce((sum, { thread }) => sum + thread.posts.length - 1, 0),
    ...details,
  };
}

export async function drafted(store, id, threads) {
  const draft = await store.draftDocument(id);
  await draft.add(threads);
  return draft;
}

export async function put(store, id, threads, { content, ...details } = {}) {
  const document = documentOf(id, threads, details);
  const draft = await drafted(store, id, threads);
  await draft.commit(document, content);
  await draft.discard();
  return document;
}

export async function threadsOf(store, id) {
  const threads = [];
  for await (const thread of store.threadsOf(id)) threads.push(thread);
  return threads;
}

export async function search(store, { near = "nothing", dimensions, terms = [], tags = [], limit = 10 }) {
  await store.prepare();
  return store.candidates({ vector: vectorOf(near, dimensions), terms, tags, limit });
}

export const idsOf = (threads) => threads.map(({ thread }) => thread.id).sort();
export const titlesOf = (threads) => threads.map(({ thread }) => thread.title).sort();

/** Threads as they are indexed now, and with the terms that format 1 gave them. */
export function inBothFormats() {
  const old = {
    "Straße nach Köln": "straße nach koln",
    비밀번호를: "비밀번호를",
    ＡＰＩ的密钥: "的密 密钥 ａｐｉ",
    plain: "plain",
  };
  const now = Object.keys(old).map((title, i) => indexed(`t${i}`, title, { tags: ["faq"] }));
  for (const one of now) one.terms.title += " faq";
  const before = now.map((one) => ({
    ...one,
    terms: { ...one.terms, title: `${old[one.thread.title]} faq` },
  }));
  return { now, before };
}

/** All that a store tells of the document "a" and of those threads' terms, old and new. */
export async function stateOf(store) {
  const terms = ["straße", "strass", "비밀", "비밀번호를", "api", "ａｐｉ", "plain"];
  return {
    threads: await threadsOf(store, "a"),
    document: await store.document("a"),
    content: String(Buffer.from(await store.content("a"))),
    statistics: await store.termStatistics(terms, []),
    found: idsOf(await search(store, { near: "plain", terms: ["비밀", "api"], limit: 2 })),
  };
}
