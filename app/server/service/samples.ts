import { realpathSync } from "node:fs";
import { join, sep } from "node:path";
import { digest } from "../../../core/digest.ts";
import { packagePath } from "../../../core/package-path.ts";
import type { Settings } from "../../quoth.ts";
import type { ServedStore } from "./served-store.ts";

/** The samples' own store lies inside the user's folder: one for each model, since a store holds one model's vectors. */
export function samplesSettings<Given extends Pick<Settings, "data" | "model">>(settings: Given): Given {
  const name = settings.model === undefined ? "samples" : `samples-${digest(8, settings.model)}`;
  return { ...settings, data: join(settings.data, name) };
}

export async function syncSamples({ store, change }: ServedStore): Promise<void> {
  const folder = realpathSync.native(packagePath("samples", "documents"));
  await change(async (background) => {
    await background.sync([folder]);
    // These came from a Quoth that was installed elsewhere.
    for (const { id, path } of await store.documents()) {
      if (!path?.startsWith(folder + sep)) await background.remove(id);
    }
  });
}
