import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

/** In tokens. Both are small, so that the tests can fill them. */
const [CONTEXT, REPLY] = [2048, 60];
const START_MS = 120_000;

const HOW_TO_GET = `These tests need llama-server and ollama on PATH, and a small chat model's GGUF file in QUOTH_TEST_GGUF.

Get the servers from github.com/ggml-org/llama.cpp/releases and ollama.com/download, or from conda-forge.
In one environment, Ollama loads llama.cpp's libraries and crashes, so make two, and put both bin folders on PATH:
  micromamba create -n llama -c conda-forge 'llama.cpp=*=cpu*'
  micromamba create -n ollama -c conda-forge 'ollama=0.17.0=cpu*'

Get the model from Hugging Face, and convert it with the script in llama.cpp's repository:
  hf download HuggingFaceTB/SmolLM2-135M-Instruct --local-dir smol
  python convert_hf_to_gguf.py smol --outtype q8_0 --outfile smol.gguf`;

async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, "127.0.0.1"), "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** Starts llama.cpp and Ollama on loopback. Ollama gets a home of its own, and makes its model from the file. */
export default async function startServers({ provide }) {
  const gguf = process.env.QUOTH_TEST_GGUF;
  const missing = ["llama-server", "ollama"].filter((program) => spawnSync(program, ["--help"]).error);
  if (!gguf || !existsSync(gguf)) missing.push("the model");
  if (missing.length > 0) {
    console.error(`Not found: ${missing.join(", ")}. ${HOW_TO_GET}`);
    process.exit(1);
  }

  const home = mkdtempSync(join(tmpdir(), "quoth-llm-"));
  const [llama, ollama] = [await freePort(), await freePort()];
  const env = {
    ...{ PATH: process.env.PATH, HOME: home, OMP_NUM_THREADS: "1", MKL_NUM_THREADS: "1" },
    ...{ OLLAMA_HOST: `127.0.0.1:${ollama}`, OLLAMA_NO_CLOUD: "1", OLLAMA_CONTEXT_LENGTH: String(CONTEXT) },
  };
  const children = [];

  async function start(program, flags, url) {
    const child = spawn(program, flags.map(String), { env, stdio: ["ignore", "ignore", "pipe"] });
    children.push({ child, closed: once(child, "exit") });
    let log = "";
    child.stderr.on("data", (text) => (log = (log + text).slice(-2000)));
    for (const deadline = Date.now() + START_MS; !(await fetch(url).catch(() => {}))?.ok; await sleep(200))
      if (child.exitCode !== null || child.signalCode || Date.now() > deadline)
        throw new Error(`${program} did not start:\n${log}`);
  }

  async function stop() {
    for (const { child } of children) child.kill();
    await Promise.all(children.map(({ closed }) => closed));
    rmSync(home, { recursive: true, force: true });
  }

  const servers = { llama: `http://127.0.0.1:${llama}`, ollama: `http://127.0.0.1:${ollama}` };
  try {
    const flags = [
      "-m",
      gguf,
      "-c",
      CONTEXT,
      "-n",
      REPLY,
      "-np",
      1,
      "-t",
      1,
      "--host",
      "127.0.0.1",
      "--port",
      llama,
    ];
    await start("llama-server", flags, `${servers.llama}/health`);
    await start("ollama", ["serve"], servers.ollama);
    const recipe = join(home, "Modelfile");
    writeFileSync(
      recipe,
      `FROM "${resolve(gguf)}"\nPARAMETER num_thread 1\nPARAMETER num_predict ${REPLY}\n`,
    );
    await promisify(execFile)("ollama", ["create", "small", "-f", recipe], { env });
  } catch (error) {
    await stop();
    throw error;
  }
  provide("servers", servers);
  return stop;
}
