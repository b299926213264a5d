import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { dot } from "../../core/vectors.ts";
import { asPrefix } from "../../text/prefixes.ts";
import { termString } from "../../text/terms.ts";
import { unfinishedHash } from "./store.ts";
import {
  documentOf,
  drafted,
  idsOf,
  indexed,
  numbered,
  put,
  search,
  threadsOf,
  titlesOf,
  vectorOf,
} from "./testing/documents.ts";

/** What every store must do. `newPlace` gives a function that opens one more connection to the same new store. */
export function describeStore(name, newPlace) {
  describe(name, () => {
    // `other` stands for a second process, which shares no memory with the first.
    let store, other;
    beforeEach(async () => {
      const open = newPlace();
      [store, other] = [await open(), await open()];
    });
    afterEach(() => Promise.all([store.close(), other.close()]));

    it("reads as empty when new", async () => {
      expect(await store.totals()).toEqual({ documents: 0, threads: 0, answers: 0, models: [] });
      const lists = [store.documents(), store.threads(["a"]), store.tags(5), store.records("feedback")];
      for (const list of [...lists, threadsOf(store, "a"), search(store, { terms: ["a"] })])
        expect(await list).toEqual([]);
      expect([await store.document("a"), await store.content("a")]).toEqual([undefined, undefined]);
      expect(await store.vectors(["0".repeat(32)])).toEqual(new Map());
      const nothing = { threads: 0, meanLength: 0, counts: new Map(), corrections: new Map() };
      expect(await store.termStatistics(["gardn"], ["gardn"])).toEqual(nothing);
      expect(await store.removeDocument("a")).toBe(false);
    });

    it("gives back exactly what was stored", async () => {
      const odd = indexed("odd", 'é😀 "quoted"\n\u0000', { answers: ["one", "two"], tags: ["c++", "a b"] });
      odd.thread.posts[1].author = "half a pair \ud83d";
      const threads = [odd, ...numbered("n", 2)];
      const content = Buffer.alloc(5_000_000, "seven \xff", "latin1");
      const document = await put(store, "a", threads, { content, path: "/files/a.jsonl" });
      await put(store, "b", [], { content: new Uint8Array(), model: "another" });

      const expected = threads.map((one, position) => ({
        ...one,
        position,
        document: { id: "a", source: "a.jsonl", model: "model" },
      }));
      expect(await threadsOf(other, "a")).toEqual(expected);
      expect(await other.threads(["odd", "absent", "odd"])).toEqual([expected[0]]);
      expect(await other.document("a")).toEqual(document);
      expect(content.equals(await other.content("a"))).toBe(true);
      expect(await other.content("b")).toHaveLength(0);
      const totals = { documents: 2, threads: 3, answers: 2, models: ["model", "another"] };
      expect(await other.totals()).toEqual(totals);
    });

    it("lists documents by source and id, and records by id", async () => {
      const sources = { d: "é.txt", c: "b.txt", a: "b.txt", b: "Z.txt" };
      for (const [id, source] of Object.entries(sources)) await put(store, id, [], { source });
      const listed = async (page) => (await other.documents(page)).map(({ id }) => id).join("");
      expect(await listed()).toBe("bacd");
      expect(await listed({ offset: 1, limit: 2 })).toBe("ac");
      expect(await listed({ offset: 4, limit: 2 })).toBe("");

      const records = [{ id: "b/1", note: 1 }, { id: "a" }, { id: "c" }, { id: "b/1", note: { kept: true } }];
      for (const record of records) await store.putRecord("feedback", record);
      await store.putRecord("corrections", { id: "c" });
      for (const id of ["c", "absent"]) await store.removeRecord("feedback", id);
      expect(await other.records("feedback")).toEqual([records[1], records[3]]);
      expect(await other.records("corrections")).toEqual([{ id: "c" }]);
      expect(await other.threads(["a"])).toEqual([]);
    });

    it("shows nothing of a draft, and after its commit nothing of the last version", async () => {
      const version = (word, ...ids) => ids.map((id) => indexed(id, `${word} ${id}`, { tags: [word] }));
      async function expectOnly(threads, word) {
        const found = await search(other, { terms: ["old", "new"] });
        for (const read of [found, await other.threads(["x", "y", "z"]), await threadsOf(other, "a")])
          expect(titlesOf(read)).toEqual(titlesOf(threads));
        const count = threads.length;
        expect((await other.totals()).threads).toBe(count);
        expect(await other.tags(5)).toEqual(count ? [{ tag: word, threads: count }] : []);
        const { counts } = await other.termStatistics(["old", "new"], []);
        expect([...counts]).toEqual(count ? [[word, count]] : []);
      }
      const [old, next] = [version("old", "x", "y"), version("new", "y", "z")];
      await put(store, "a", old, { content: Buffer.from("old") });
      const [draft, dropped] = [
        await drafted(store, "a", next),
        await drafted(store, "a", version("new", "x")),
      ];
      // A write makes a store show whatever it was going to show.
      await store.putRecord("feedback", { id: "any" });
      await expectOnly(old, "old");
      await dropped.discard();
      await expectOnly(old, "old");
      await draft.commit(documentOf("a", next));
      await expectOnly(next, "new");
      expect(await other.content("a")).toBeUndefined();

      expect([await store.removeDocument("a"), await other.removeDocument("a")]).toEqual([true, false]);
      await expectOnly([]);
      expect(await other.documents()).toEqual([]);
    });

    describe("a document ahead of its vectors", () => {
      const bare = (one) => ({ ...one, hash: unfinishedHash(one.hash), passages: [] });
      const mark = (commit, isPartial = false) => ({ unfinished: { isPartial, isNew: true, commit } });
      const placed = (threads) =>
        threads.map((one, position) => ({
          ...one,
          position,
          document: { id: "a", source: "a.jsonl", model: "model" },
        }));
      const whole = ["tea", "rice", "salt"].map((word) => indexed(word, word, { answers: [`boil ${word}`] }));

      it("is found by keyword as it is added, and by each vector as it comes", async () => {
        const texts = whole.map(bare);
        const draft = await drafted(store, "a", texts.slice(0, 2));
        await draft.commitSoFar(documentOf("a", texts.slice(0, 2), mark("1", true)));
        await draft.add(texts.slice(2));
        expect(idsOf(await search(other, { terms: ["boil"] }))).toEqual(["rice", "tea"]);
        const document = documentOf("a", texts, mark("2"));
        await draft.commit(document);
        await draft.discard();
        expect(await threadsOf(other, "a")).toEqual(placed(texts));
        expect((await other.termStatistics(["boil"], [])).counts.get("boil")).toBe(3);
        expect(await other.backlog()).toEqual({ documents: 1, terms: 9 });

        const titled = placed(whole.map((one) => ({ ...bare(one), passages: one.passages.slice(0, 1) })));
        await store.fillThreads(titled);
        expect(await search(other, { near: "rice", limit: 1 })).toEqual([titled[1]]);
        await store.fillThreads(placed(whole));
        expect(await search(other, { near: "boil salt", limit: 1 })).toEqual([placed(whole)[2]]);
        await other.fillThreads(titled);
        expect(await threadsOf(other, "a")).toEqual(placed(whole));

        expect(await store.finishDocument(await store.document("a"))).toBe(true);
        expect(await other.document("a")).toEqual({ ...document, unfinished: undefined });
        expect(await other.backlog()).toEqual({ documents: 0, terms: 0 });
      });

      it("takes no vector that was made for another version, and does not come back once removed", async () => {
        const first = await put(store, "a", whole.map(bare), mark("1"));
        const edited = [whole[0], indexed("rice", "brown rice"), whole[2]].map(bare);
        await put(other, "a", edited, { ...mark("2"), fingerprint: first.fingerprint });
        await store.fillThreads(placed(whole));
        expect(await threadsOf(other, "a")).toEqual(placed([whole[0], edited[1], whole[2]]));
        expect(await store.finishDocument(first)).toBe(false);

        const second = await store.document("a");
        await other.removeDocument("a");
        await store.fillThreads(placed(whole));
        expect(await store.finishDocument(second)).toBe(false);
        expect([await search(other, { terms: ["tea"] }), await other.documents()]).toEqual([[], []]);
      });
    });

    it("does not let an unfinished draft crowd out the live threads", async () => {
      await put(store, "a", numbered("live", 5, "garden path"));
      const crowd = Array.from({ length: 60 }, (_, i) => indexed(`draft${i}`, "garden"));
      const draft = await drafted(store, "b", crowd);
      await store.putRecord("feedback", { id: "any" });
      expect(idsOf(await search(other, { near: "garden", terms: ["garden"], limit: 5 }))).toEqual(
        idsOf(numbered("live", 5)),
      );
      await draft.commit(documentOf("b", crowd));
      expect((await other.termStatistics(["garden"], [])).counts.get("garden")).toBe(65);
    });

    it("leaves one whole version when two write at once, and a reader always sees one", async () => {
      const version = (word) => numbered("t", 12, word);
      await put(store, "a", version("first"));
      await other.prepare();
      let writing = true;
      const writer = async (one, name) => {
        for (const round of "abc") await put(one, "a", version(name + round));
      };
      const writers = Promise.all([writer(store, "left"), writer(other, "right")]).finally(
        () => (writing = false),
      );
      const wordsOf = (threads) => new Set(titlesOf(threads).map((title) => title.split(" ")[0]));
      const terms = Array.from({ length: 12 }, (_, i) => String(i));
      do {
        const found = await other.candidates({ vector: vectorOf("any"), terms, tags: [], limit: 12 });
        expect([found.length, wordsOf(found).size]).toEqual([12, 1]);
        await new Promise(setImmediate);
      } while (writing);
      await writers;

      const left = await threadsOf(store, "a");
      expect([titlesOf(version("leftc")), titlesOf(version("rightc"))]).toContainEqual(titlesOf(left));
      expect((await other.document("a")).fingerprint).toBe(documentOf("a", left).fingerprint);
    });

    it("never mixes versions in one reading of a long document", async () => {
      await put(store, "a", numbered("t", 250, "old"));
      const reading = other.threadsOf("a")[Symbol.asyncIterator]();
      await reading.next();
      await put(store, "a", numbered("t", 250, "new"));
      const readOn = async () => {
        for (let next; !(next = await reading.next()).done;) expect(next.value.thread.title).toMatch(/^old/);
      };
      await expect(readOn()).rejects.toMatchObject({ code: "unavailable" });
    });

    it("reads more than 10,000 threads and keys", async () => {
      const threads = numbered("t", 10_050).map((one, i) => (i % 100 ? { ...one, passages: [] } : one));
      await put(store, "a", threads);
      const ids = threads.map(({ thread }) => thread.id);
      expect((await threadsOf(other, "a")).map(({ thread }) => thread.id)).toEqual(ids);
      expect(await other.threads(ids)).toHaveLength(ids.length);
      const keys = numbered("t", 10_050).map(({ passages }) => passages[0].key);
      expect((await other.vectors(keys)).size).toBe(101);
      expect((await other.termStatistics(["note"], [])).counts.get("note")).toBe(ids.length);
    });

    it("shows saved vectors to others at once, and keeps them until their last thread goes", async () => {
      const common = Array.from({ length: 150 }, (_, i) => indexed(`same${i}`, "thanks"));
      const threads = [...common, indexed("rare", "rare", { answers: ["rarer"] })];
      const vectors = new Map(
        threads.flatMap(({ passages }) => passages.map(({ key, vector }) => [key, vector])),
      );
      const read = () => other.vectors([...vectors.keys(), "f".repeat(32)]);
      await store.saveVectors(vectors);
      expect(await read()).toEqual(vectors);
      await (await drafted(store, "a", threads)).discard();
      expect(await read()).toEqual(vectors);
      await put(store, "a", threads);
      expect(await read()).toEqual(vectors);
      await store.removeDocument("a");
      expect(await read()).toEqual(new Map());
    });

    it("finds the nearest threads by any passage, and a rare tag among many threads", async () => {
      const threads = Array.from({ length: 1000 }, (_, i) =>
        indexed(`t${i}`, `note ${i}`, { answers: [`reply ${i}`], tags: [i === 700 ? "c#" : "common"] }),
      );
      await put(store, "a", threads);
      const closeness = ({ passages }) =>
        Math.max(...passages.map(({ vector }) => dot(vector, vectorOf("reply 5"))));
      const exact = idsOf(threads.toSorted((a, b) => closeness(b) - closeness(a)).slice(0, 10));
      const found = idsOf(await search(other, { near: "reply 5" }));
      expect(found).toHaveLength(10);
      expect(found).toContain("t5");
      expect(found.filter((id) => exact.includes(id)).length).toBeGreaterThanOrEqual(8);

      for (const terms of [[], ["note"]])
        expect(idsOf(await search(other, { terms, tags: ["c#", "absent"] }))).toEqual(["t700"]);
      expect(await search(other, { terms: ["note"], tags: ["c"] })).toEqual([]);
      const tags = [
        { tag: "common", threads: 999 },
        { tag: "c#", threads: 1 },
      ];
      expect([await other.tags(5), await other.tags(1)]).toEqual([tags, tags.slice(0, 1)]);
    });

    it("finds each symbol as it is written, and reads none as syntax", async () => {
      const symbols = [
        "C++",
        "C#",
        "??",
        "?.",
        ":=",
        "*",
        "std::vector",
        "@types/node",
        "1.0.21",
        "-D_DEBUG",
      ];
      const all = [...symbols, "atomic_write_json", "src\\lib", "NEAR", "AND", "größe", "日本"];
      const threads = all.map((symbol) => indexed(symbol, "usage", { answers: [`use \`${symbol}\` here`] }));
      await put(store, "a", [indexed("plain", "C vector node 21"), ...threads]);
      for (const symbol of all) {
        const terms = termString(`\`${symbol}\``).split(" ").slice(0, 1);
        expect([...(await other.termStatistics(terms, [])).counts]).toEqual([[terms[0], 1]]);
        const found = await search(other, { near: "C vector node 21", terms, limit: 1 });
        expect(idsOf(found)).toEqual([symbol, "plain"].sort());
      }
      expect(
        idsOf(await search(other, { near: "C vector node 21", terms: ["title:", "("], limit: 1 })),
      ).toEqual(["plain"]);
    });

    it("counts threads for each term, and mends a typo to the commonest live term one edit away", async () => {
      const titles = ["garden garden", "garden gate", "garden", "gardem", "kernel", "warden"];
      await put(
        store,
        "a",
        titles.map((title, i) => indexed(`t${i}`, title)),
      );
      await put(store, "b", [indexed("gone", "docker")]);
      await store.removeDocument("b");
      const typos = ["gardex", "kenrel", "kernl", "kerrnel", "gardem", "barden", "kxrnxl", "dokcer"];
      expect(await other.termStatistics(["gate", "absent", "gatte", ...typos], typos)).toEqual({
        threads: 6,
        meanLength: 8 / 6,
        counts: new Map(Object.entries({ gate: 1, gardem: 1, garden: 3, kernel: 1 })),
        corrections: new Map(
          Object.entries({ gardex: "garden", kenrel: "kernel", kernl: "kernel", kerrnel: "kernel" }),
        ),
      });
    });

    it("counts and finds the threads with any term under a prefix", async () => {
      const titles = ["книга книги", "книгами", "князь", "plain"];
      await put(
        store,
        "a",
        titles.map((title, i) => indexed(`t${i}`, title)),
      );
      const terms = ["книг", "ниг"].map(asPrefix);
      expect([...(await other.termStatistics(terms, [])).counts]).toEqual([[terms[0], 2]]);
      expect(idsOf(await search(other, { near: "plain", terms, limit: 2 }))).toEqual(
        expect.arrayContaining(["t0", "t1", "t3"]),
      );
    });

    it("completes a prefix to the commonest live term", async () => {
      await put(
        store,
        "a",
        ["garden", "garden gate", "garage"].map((title, i) => indexed(`t${i}`, title)),
      );
      await put(store, "b", [indexed("gone", "docker")]);
      await store.removeDocument("b");
      const completions = await Promise.all(["gar", "gara", "dock", "%"].map((one) => other.completion(one)));
      expect(completions).toEqual(["garden", "garag", undefined, undefined]);
    });

    it("takes vectors of another width when a document is embedded again", async () => {
      await put(store, "a", [indexed("t", "title")]);
      expect(await search(other, { dimensions: 48 })).toEqual([]);
      await put(store, "a", [indexed("t", "title", { dimensions: 48 })], { model: "wider" });
      const [found] = await search(other, { dimensions: 48 });
      expect([found.document.model, found.passages[0].vector]).toEqual(["wider", vectorOf("title", 48)]);
    });
  });
}
