/** Deeper lists and quotes are not indented further, so that the output stays linear in the input. */
const MAX_INDENTS = 8;

interface Container {
  /** What stands before its next line: a bullet the first time, then `rest`. */
  next: string;
  rest: string;
  written: boolean;
}

export interface BlockWriter {
  /** Opens a quote (`> `) or a list item (`- `, `2. `). A `tight` one follows with no blank line. */
  enter(marker: string, tight: boolean): void;
  leave(): void;
  write(block: string): void;
  finish(): string;
}

/** Lays blocks of Markdown out inside the quotes and list items that hold them. */
export function createBlockWriter(): BlockWriter {
  const containers: Container[] = [];
  const lines: string[] = [];
  let isTight = false;

  return {
    enter(marker, tight) {
      containers.push({
        next: marker,
        rest: marker === "> " ? marker : " ".repeat(marker.length),
        written: false,
      });
      isTight ||= tight;
    },
    leave() {
      containers.pop();
      isTight = false;
    },
    write(block) {
      const shown = containers.slice(0, MAX_INDENTS);
      if (lines.length > 0 && !isTight) {
        lines.push(
          shown
            .map(({ written, rest }) => (written ? rest : ""))
            .join("")
            .trimEnd(),
        );
      }
      isTight = false;
      if (shown.length === 0) return void lines.push(block);
      const first = shown.map(({ next }) => next).join("");
      const rest = shown.map((container) => container.rest).join("");
      for (const [index, line] of block.split("\n").entries()) {
        lines.push(line ? (index === 0 ? first : rest) + line : rest.trimEnd());
      }
      for (const container of shown) Object.assign(container, { next: container.rest, written: true });
    },
    finish: () => lines.join("\n"),
  };
}
