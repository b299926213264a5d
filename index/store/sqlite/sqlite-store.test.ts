import { folderWith } from "../../../testing/workspace.ts";
import { describeStore } from "../store.contract.ts";
import { openSqliteStore } from "./sqlite-store.ts";

describeStore("the SQLite store", () => {
  const folder = folderWith();
  return () => openSqliteStore({ folder, warn() {} });
});
