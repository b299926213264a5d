import { html } from "hono/html";

export type Markup = ReturnType<typeof html>;

const [LABEL_WIDTH, BAR_WIDTH, VALUE_WIDTH, ROW_HEIGHT] = [200, 205, 52, 24];
const LABEL_LENGTH = 28;

export interface Bar {
  label: string;
  /** From 0 to 1. */
  value: number;
  /** Shown in place of the value. */
  text?: string;
  muted?: boolean;
}

export function barChart(title: string, bars: Bar[]): Markup | "" {
  if (bars.length === 0) return "";
  const rows = bars.map(({ label, value, text = value.toFixed(3), muted }, i) => {
    const name = label.length > LABEL_LENGTH ? `${label.slice(0, LABEL_LENGTH - 1).toWellFormed()}…` : label;
    return html`<g transform="translate(${LABEL_WIDTH} ${i * ROW_HEIGHT})">
      <text x="-8" y="16" text-anchor="end">${name}</text>
      <rect class="track" y="4" height="16" width="${BAR_WIDTH}" />
      <rect class="${muted ? "muted" : "bar"}" y="4" height="16" width="${(value * BAR_WIDTH).toFixed(1)}" />
      <text x="${BAR_WIDTH + 8}" y="16">${text}</text>
    </g>`;
  });
  const box = `0 0 ${LABEL_WIDTH + BAR_WIDTH + VALUE_WIDTH} ${bars.length * ROW_HEIGHT}`;
  return html`<figure>
    <figcaption>${title}</figcaption>
    <svg viewBox="${box}" role="img" aria-label="${title}">${rows}</svg>
  </figure>`;
}
