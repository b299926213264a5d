import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { Button } from "../parts/button.tsx";
import { inBrowser } from "../storage.ts";
import { matches } from "./media.ts";

const systemIsDark = matches("(prefers-color-scheme: dark)");
const chosen = signal(inBrowser.read<"light" | "dark">("theme"));
chosen.subscribe((theme) => (document.documentElement.dataset.theme = theme ?? "system"));

export function ThemeSwitch(): VNode {
  const system = systemIsDark.value ? "dark" : "light";
  const other = (chosen.value ?? system) === "dark" ? "light" : "dark";
  function choose(): void {
    // Going back to the system's theme follows the system again.
    chosen.value = other === system ? undefined : other;
    inBrowser.write("theme", chosen.value);
  }
  return (
    <Button icon={other === "dark" ? "moon" : "sun"} label={`Use the ${other} theme`} onClick={choose} />
  );
}
