import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { request } from "../api/client.ts";
import { useLoaded } from "../api/use-loaded.ts";

const SHOWN = 8;

interface Tags {
  tags: { tag: string; threads: number }[];
}

export function TagFilter({
  chosen,
  onChange,
}: {
  chosen: string[];
  onChange(tags: string[]): void;
}): VNode | null {
  const all = useLoaded((signal) => request<Tags>("tags", { signal }), []).data?.tags ?? [];
  const [typed, setTyped] = useState("");
  const threads = new Map(all.map(({ tag, threads }) => [tag, threads]));
  const offered = [...threads.keys()]
    .filter((tag) => tag.includes(typed.trim().toLowerCase()))
    .slice(0, SHOWN);
  const shown = [...new Set([...offered, ...chosen])];
  if (all.length === 0 && chosen.length === 0) return null;

  const toggle = (tag: string): void =>
    onChange(chosen.includes(tag) ? chosen.filter((one) => one !== tag) : [...chosen, tag]);

  return (
    <div class="tags" role="group" aria-label="Only threads with one of these tags">
      {all.length > SHOWN && (
        <input
          class="tag"
          aria-label="Find a tag"
          placeholder="Find a tag"
          value={typed}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        />
      )}
      {shown.map((tag) => (
        <button
          key={tag}
          type="button"
          class="tag"
          aria-pressed={chosen.includes(tag)}
          onClick={() => toggle(tag)}
        >
          {tag} <small>{threads.get(tag)?.toLocaleString("en")}</small>
        </button>
      ))}
    </div>
  );
}
