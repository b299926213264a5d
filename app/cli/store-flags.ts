import type { Option } from "commander";
import { wholeNumber } from "../../core/whole-number.ts";
import { commaList, flag } from "./flags.ts";

/** Addresses are checked when the store is opened: Commander would print a wrong one, password and all. */
function clusterFlags(): Option[] {
  return [
    flag("--store <url>", "keep everything in an OpenSearch index: http(s)://HOST:PORT/INDEX"),
    flag("--store-nodes <urls>", "the cluster's other nodes, parted by commas").argParser(commaList),
    flag("--store-user <name>", "the user for basic authentication"),
    flag("--store-password <password>", "its password; the variable keeps it out of the process list"),
    flag("--store-ca <file>", "the PEM certificate of a private CA"),
    flag("--store-shards <count>", "shards of a new index (default: 1)").argParser(wholeNumber(1, 1024)),
    flag("--store-replicas <count>", "replicas of a new index (default: 1)").argParser(wholeNumber(0, 64)),
  ].map((option) => option.helpGroup("OpenSearch:"));
}

export function storeFlags(): Option[] {
  return [flag("--data <folder>", "the store's folder").default(".quoth"), ...clusterFlags()];
}
