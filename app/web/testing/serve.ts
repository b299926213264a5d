import { spawn } from "node:child_process";
import { once } from "node:events";
import { packagePath } from "../../../core/package-path.ts";

export interface Served {
  url: string;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** Runs the built `quoth serve`, on a free port unless one is given, until it can answer. */
export async function serve(...parameters: string[]): Promise<Served> {
  const command = [packagePath("dist", "cli.js"), "serve", "--port", "0", "--threads", "1", ...parameters];
  const child = spawn(process.execPath, command, { stdio: ["ignore", "ignore", "pipe"] });
  const exited = once(child, "exit");
  const url = await new Promise<string>((resolve, reject) => {
    let output = "";
    child.stderr.on("data", (chunk) => {
      output = (output + chunk).slice(-4000);
      const address = /Ready at (\S+)\s/.exec(output)?.[1];
      if (address) resolve(new URL(address).href);
    });
    void exited.then(() => reject(new Error(`quoth serve ended early:\n${output}`)));
  });
  return {
    url,
    async stop(signal) {
      child.kill(signal);
      await exited;
    },
  };
}
