import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith } from "../../../../testing/workspace.ts";

export const HAS_OPENSSL = spawnSync("openssl", ["version"]).status === 0;

/** A new CA's file, and the key and certificate that it gave to a server on loopback. */
export function privateCa() {
  const cwd = folderWith({ extensions: "subjectAltName=IP:127.0.0.1" });
  const newKey = "-newkey rsa:2048 -nodes";
  for (const command of [
    `req -x509 ${newKey} -keyout ca.key -out ca.pem -subj /CN=ca`,
    `req ${newKey} -keyout node.key -out node.csr -subj /CN=node`,
    "x509 -req -in node.csr -CA ca.pem -CAkey ca.key -set_serial 1 -extfile extensions -out node.pem",
  ])
    execFileSync("openssl", command.split(" "), { cwd, stdio: "ignore" });
  const read = (name) => readFileSync(join(cwd, name));
  return { ca: join(cwd, "ca.pem"), tls: { key: read("node.key"), cert: read("node.pem") } };
}
