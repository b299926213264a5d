import type { VNode } from "preact";
import type { CutEdit } from "../../../ingest/flattened/cuts.ts";
import type { CutPost } from "../api/shapes.ts";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icon.tsx";
import { place } from "../wording.ts";

/** A post's split buttons are one stop for Tab, and the arrow keys move among them. */
function moveAmongSplits(event: KeyboardEvent): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const splits = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>(".split")];
  const next = step && splits[splits.indexOf(event.target as HTMLElement) + step];
  if (!next) return;
  event.preventDefault();
  next.focus();
}

interface CutPostProps {
  post: CutPost;
  /** Of the whole page. */
  lines: string[];
  isFirst: boolean;
  /** Missing where the cuts can only be looked at. */
  edit?(change: CutEdit): void;
}

export function CutPostView({ post, lines, isFirst, edit }: CutPostProps): VNode {
  const { role, startLine, endLine, doubtful } = post;
  const other = role === "question" ? "answer" : "question";
  const own = lines
    .slice(startLine - 1, endLine)
    .map((text, index) => ({ text, line: startLine + index }))
    .filter(({ text }) => text.trim());
  return (
    <li class={`cut ${role}-cut${doubtful ? " doubtful" : ""}`} id={`line-${startLine}`} tabIndex={-1}>
      <div class="cut-head">
        <strong class="label">{role}</strong>
        <span class="details">{place(post)}</span>
        {doubtful && <span class="doubt">Doubtful</span>}
        {edit && (
          <span class="cut-actions">
            <Button icon="retry" onClick={() => edit({ action: "role", line: startLine, role: other })}>
              Make {other}
            </Button>
            {!isFirst && (
              <Button icon="join" onClick={() => edit({ action: "join", line: startLine })}>
                Join above
              </Button>
            )}
          </span>
        )}
      </div>
      <div onKeyDown={moveAmongSplits}>
        {own.map(({ text, line }, index) => (
          <div class="line" key={line}>
            <span class="line-number">{line}</span>
            <span class="line-text">{text}</span>
            {edit && index > 0 && (
              <button
                class="split"
                tabIndex={index === 1 ? 0 : -1}
                aria-label={`Split at line ${line}`}
                title="Start a new answer at this line"
                onClick={() => edit({ action: "split", line })}
              >
                <Icon name="cut" />
              </button>
            )}
          </div>
        ))}
      </div>
    </li>
  );
}
