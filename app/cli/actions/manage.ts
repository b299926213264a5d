import { counted } from "../../../core/counted.ts";
import { QuothError } from "../../../core/errors.ts";
import { describeLanguages } from "../../../core/language.ts";
import { languagesOf, mismatchOf } from "../../../ingest/pipeline/languages.ts";
import { findSource, listSources, removeSource } from "../../../ingest/pipeline/sources.ts";
import { copyStore, reembed } from "../../../ingest/pipeline/transfer.ts";
import { isAddress } from "../../../ingest/sources/address.ts";
import { modelLabel } from "../../../models/model-files.ts";
import { bareModel, FAST_MODEL, STRONG_MODEL } from "../../../models/model-names.ts";
import { prepareModel, wrongModel } from "../../model-choice.ts";
import type { Settings } from "../../quoth.ts";
import { findDocuments } from "../find-documents.ts";
import { nothingIngested, withDocuments, withStore } from "../opened.ts";
import { terminalReporter } from "../reporter.ts";
import { sourceLines } from "../source-lines.ts";
import { unfinishedLine } from "../sync-report.ts";
import { oneLine, print, printJson } from "../terminal.ts";

const UPGRADE = `quoth reembed --model ${STRONG_MODEL} would rank the right thread higher (by 0.02 of nDCG@10 on public sets), and make ingests half as fast.`;

export async function status(flags: Settings & { json?: boolean; list?: boolean }): Promise<void> {
  const found = await withStore(flags, async (store) => ({
    ...(await store.totals()),
    unfinished: (await store.backlog()).documents,
    list: flags.list ? await store.documents() : [],
    sources: await listSources(store),
    languages: await languagesOf(store),
  }));
  const { documents = 0, threads = 0, answers = 0, models = [], unfinished = 0, list = [] } = found ?? {};
  const sources = found?.sources.length ? found.sources : undefined;
  const languages = found?.languages.length ? found.languages : undefined;
  const model = models[0] && modelLabel(models[0]);
  const listed = list.map(({ id, source, threads, answers, sections, warnings = [] }) => ({
    id,
    source,
    threads,
    answers,
    sections,
    warnings,
  }));
  if (flags.json)
    return printJson({
      documents,
      threads,
      answers,
      model,
      languages,
      sources,
      unfinished: unfinished || undefined,
      list: flags.list ? listed : undefined,
    });
  for (const line of sources?.flatMap(sourceLines) ?? []) print(line);
  if (documents === 0) return print("The store is empty. Run quoth ingest PATH to fill it.");
  print(
    `${counted(documents, "document")}, ${counted(threads, "thread")}, ${counted(answers, "answer")}, embedded with ${model}.`,
  );
  if (languages) print(`Written in ${describeLanguages(languages)}.`);
  const mismatch = mismatchOf(languages ?? [], models[0]);
  if (mismatch) terminalReporter.warn(mismatch);
  if (models.length > 1)
    print(
      `A change of model has not finished, so answers are worse. Run quoth reembed --model again, with one of ${models.map(modelLabel).join(" and ")}.`,
    );
  else if (model === FAST_MODEL && !mismatch) print(UPGRADE);
  if (unfinished > 0) print(unfinishedLine(unfinished));
  for (const { id, source, threads, answers, sections, warnings } of listed) {
    const parts =
      sections > 0 ? `: ${counted(threads - sections, "question")}, ${counted(sections, "section")}` : "";
    print(`${id}  ${oneLine(source)} (${counted(threads, "thread")}, ${counted(answers, "answer")})${parts}`);
    for (const warning of warnings) terminalReporter.warn(`  ${oneLine(warning)}`);
  }
}

export async function remove(names: string[], flags: Settings): Promise<void> {
  const isDone = await withStore(flags, async (store) => {
    const all = await store.documents();
    if (all.length === 0 && !names.every(isAddress)) return false;
    // Every name is checked before anything is removed.
    const documents = new Set(names.flatMap((name) => (isAddress(name) ? [] : findDocuments(all, name))));
    const sources = await Promise.all(names.filter(isAddress).map((name) => findSource(store, name)));
    for (const { id, source } of documents) {
      await store.removeDocument(id);
      print(`Removed ${oneLine(source)}`);
    }
    for (const source of sources)
      print(
        `Removed ${oneLine(source.address)} with ${counted(await removeSource(store, source), "document")}`,
      );
    await store.prepare();
    return true;
  });
  if (!isDone) throw nothingIngested(flags);
}

export async function reembedStore(flags: Settings): Promise<void> {
  if (flags.model === undefined) throw new QuothError("invalid_request", "Name the new model with --model.");
  await withDocuments(
    flags,
    async (quoth) => {
      await prepareModel(quoth.embedder, bareModel(quoth.embedder.model));
      const count = await reembed(quoth, terminalReporter);
      await quoth.store.prepare();
      print(`Embedded ${counted(count, "document")} with ${modelLabel(quoth.embedder.model)}.`);
    },
    true,
  );
}

export async function copyToCluster(flags: Settings): Promise<void> {
  if (flags.store === undefined)
    throw new QuothError("invalid_request", "Name the cluster's index with --store http://HOST:PORT/INDEX.");
  await withDocuments({ data: flags.data }, ({ store: local, embedder }) =>
    withStore(flags, async (cluster) => {
      if ((await local.totals()).models.length > 1)
        throw new QuothError(
          "bad_store",
          "This store's change of model has not finished. Run quoth reembed again first.",
        );
      const other = (await cluster.totals()).models.find((model) => model !== embedder.model);
      if (other) throw wrongModel(other, embedder.model);
      print(`Copied ${counted(await copyStore(local, cluster, terminalReporter), "document")}.`);
    }),
  );
}
