import { html } from "hono/html";
import { mean } from "../../core/maths.ts";
import type { QuestionResult } from "../results.ts";
import type { Markup } from "./charts.ts";

const BOX = { left: 48, top: 10, width: 390, height: 170 };
const TICKS = [0, 0.25, 0.5, 0.75, 1];
const TITLE = "Wrong and sure, against answered, as the threshold moves";

interface Point {
  /** The share of the answerable questions that would be given as sure. */
  answered: number;
  /** The share of all that would be sure and wrong, the near misses made by taking threads out among them. */
  wrongAndSure: number;
}

export function thresholdCurve(results: QuestionResult[]): { curve: Point[]; served?: Point } {
  const cases = results.flatMap(({ judged, takenOut, relevant, scores }) => [
    ...(judged
      ? [{ ...judged, isAnswerable: relevant.length > 0, isRight: scores.rightThreadFirst === 1 }]
      : []),
    ...(takenOut ? [{ ...takenOut, isAnswerable: false, isRight: false }] : []),
  ]);
  const answerable = cases.filter(({ isAnswerable }) => isAnswerable);
  if (answerable.length === 0) return { curve: [] };
  const pointOf = (isSure: (one: (typeof cases)[number]) => boolean): Point => ({
    answered: mean(answerable.map((one) => Number(isSure(one)))),
    wrongAndSure: mean(cases.map((one) => Number(isSure(one) && !one.isRight))),
  });
  const odds = cases.map((one) => one.odds).sort((a, b) => b - a);
  const thresholds = [Infinity, ...odds.filter((_, i) => i % Math.ceil(odds.length / 200) === 0), -Infinity];
  return {
    curve: thresholds.map((least) => pointOf((one) => one.odds >= least)),
    served: pointOf(({ verdict }) => verdict === "sure"),
  };
}

export function thresholdPlot(results: QuestionResult[]): Markup | "" {
  const { curve, served } = thresholdCurve(results);
  if (!served) return "";
  const most = Math.max(0.04, Math.ceil((curve.at(-1)?.wrongAndSure ?? 0) * 25) / 25);
  const x = (share: number): string => (BOX.left + share * BOX.width).toFixed(1);
  const y = (share: number): string => (BOX.top + (1 - share / most) * BOX.height).toFixed(1);
  const percent = (share: number): string => `${Math.round(share * 100)}%`;
  const ticks = TICKS.map(
    (share) =>
      html`<path class="grid" d="M${x(0)} ${y(share * most)}H${x(1)}" />
        <text x="${BOX.left - 6}" y="${y(share * most)}" dy="4" text-anchor="end"
          >${percent(share * most)}</text
        >
        <text x="${x(share)}" y="${y(0)}" dy="18" text-anchor="middle">${percent(share)}</text>`,
  );
  return html`<figure>
    <figcaption>${TITLE}</figcaption>
    <svg viewBox="0 0 457 222" role="img" aria-label="${TITLE}">
      ${ticks}
      <polyline
        class="curve"
        points="${curve.map((point) => `${x(point.answered)},${y(point.wrongAndSure)}`).join(" ")}"
      />
      <circle class="bar" r="5" cx="${x(served.answered)}" cy="${y(served.wrongAndSure)}" />
      <text x="${x(0.5)}" y="217" text-anchor="middle">
        answerable questions given as sure; the dot is this run
      </text>
    </svg>
  </figure>`;
}
