// LangChain's recipe, with batches of 32. It runs from the folder that its own runtime is installed in.
// Usage: stock-recipe.js TEXTS.json INDEX-FOLDER MODEL DTYPE MODEL-CACHE [download]
import { readFileSync } from "node:fs";
import { HuggingFaceTransformersEmbeddings } from "@langchain/community/embeddings/huggingface_transformers";
import { HNSWLib } from "@langchain/community/vectorstores/hnswlib";
import { RecursiveCharacterTextSplitter } from "@langchain/textsplitters";

const [texts = "", folder = "", model, dtype, cache, download] = process.argv.slice(2);
if (download) {
  // Node's own fetch ignores HTTPS_PROXY.
  const { EnvHttpProxyAgent, setGlobalDispatcher } = await import("undici");
  setGlobalDispatcher(new EnvHttpProxyAgent());
}

const pretrainedOptions = { dtype, cache_dir: cache, local_files_only: !download };
const embeddings = new HuggingFaceTransformersEmbeddings({ model, pretrainedOptions });
// Its constructor ignores this option.
embeddings.batchSize = 32;
const splitter = new RecursiveCharacterTextSplitter({ chunkSize: 1000, chunkOverlap: 200 });
const chunks = await splitter.createDocuments(JSON.parse(readFileSync(texts, "utf8")));
await (await HNSWLib.fromDocuments(chunks, embeddings)).save(folder);
