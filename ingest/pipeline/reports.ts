import type { SyncReport } from "./sync.ts";

export function emptyReport(): SyncReport {
  return {
    ...{ added: 0, changed: 0, unchanged: 0, removed: 0, waiting: 0, embedded: 0 },
    ...{ read: [], passedOver: [], failed: [] },
  };
}

export function joinReports(one: SyncReport, other: SyncReport): SyncReport {
  const joined = emptyReport();
  for (const count of ["added", "changed", "unchanged", "removed", "waiting", "embedded"] as const)
    joined[count] = one[count] + other[count];
  return {
    ...joined,
    read: [...one.read, ...other.read],
    passedOver: [...one.passedOver, ...other.passedOver],
    failed: [...one.failed, ...other.failed],
  };
}
