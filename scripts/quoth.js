// The `quoth` command of a checkout. It stays in this process, so that signals reach it.
import "./set-up.js";

await import(new URL("../dist/cli.js", import.meta.url).href);
