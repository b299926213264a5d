import type { ScalePoint } from "./scale-bench.ts";
import type { Moment } from "./stages-bench.ts";

const [PANEL_WIDTH, HEIGHT] = [310, 290];
const [LEFT, RIGHT, TOP, BOTTOM] = [58, 278, 82, 245];
const COLOURS = ["#3557c9", "#c2570c", "#5a6274"];

type Series = Record<string, (point: ScalePoint) => number | undefined>;

const PANELS: Record<string, Series> = {
  Seconds: {
    ingest: ({ ingest }) => ingest?.seconds,
    "start to first answer": ({ serving }) => serving?.firstAnswerSeconds,
  },
  "Peak memory, MB": { ingest: ({ ingest }) => ingest?.peakMb, server: ({ serving }) => serving?.peakMb },
  "95th percentile, ms": {
    search: ({ serving }) => serving?.searchInProcess.p95Ms,
    answer: ({ serving }) => serving?.answer.p95Ms,
    "Orama's search": ({ orama }) => orama?.p95Ms,
  },
};

/** A logarithmic axis over whole powers of ten. */
function axis(values: number[], from: number, to: number): { ticks: number[]; place(value: number): number } {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const span = Math.max(1, Math.ceil(Math.log10(Math.max(...values))) - low);
  return {
    ticks: Array.from({ length: span + 1 }, (_, i) => 10 ** (low + i)).flatMap((tick, i) =>
      span <= 2 && i < span ? [tick, 3 * tick] : [tick],
    ),
    place: (value) => Math.round(from + ((Math.log10(value) - low) / span) * (to - from)),
  };
}

function text(x: number, y: number, words: string | number, attributes = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${words.toLocaleString("en")}</text>`;
}

function panel(title: string, series: Series, points: ScalePoint[]): string[] {
  const lines = Object.entries(series).map(([name, valueOf]) => ({
    name,
    dots: points
      .map((point) => ({ size: point.answers, value: valueOf(point) ?? 0 }))
      .filter(({ value }) => value > 0),
  }));
  const values = lines.flatMap(({ dots }) => dots.map(({ value }) => value));
  if (values.length === 0) return [];
  const sizes = points.map(({ answers }) => answers);
  const [x, y] = [axis(sizes, LEFT, RIGHT), axis(values, BOTTOM, TOP)];
  return [
    text(LEFT, 22, title, 'font-weight="bold"'),
    text(Math.round((LEFT + RIGHT) / 2), BOTTOM + 35, "answers", 'text-anchor="middle"'),
    ...x.ticks.map((tick) => text(x.place(tick), BOTTOM + 17, tick, 'text-anchor="middle"')),
    ...y.ticks.map((tick) => text(LEFT - 7, y.place(tick) + 4, tick, 'text-anchor="end"')),
    ...x.ticks.map((tick) => `<path d="M${x.place(tick)} ${TOP}V${BOTTOM}" stroke="#e3e6ec"/>`),
    ...y.ticks.map((tick) => `<path d="M${LEFT} ${y.place(tick)}H${RIGHT}" stroke="#e3e6ec"/>`),
    ...lines.flatMap(({ name, dots }, i) => {
      const places = dots.map(({ size, value }) => [x.place(size), y.place(value)]);
      const drawn = [
        text(LEFT, 40 + 15 * i, `● ${name}`, `fill="${COLOURS[i]}"`),
        `<polyline points="${places.join(" ")}" fill="none" stroke="${COLOURS[i]}" stroke-width="2"/>`,
        ...places.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="3.5" fill="${COLOURS[i]}"/>`),
      ];
      return dots.length > 0 ? drawn : [];
    }),
  ];
}

/** An SVG of time and memory against the number of answers. Both axes are logarithmic. */
export function plotScale(measured: ScalePoint[]): string {
  const points = measured.filter(({ answers }) => answers > 0).sort((a, b) => a.answers - b.answers);
  const panels = Object.entries(PANELS);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${PANEL_WIDTH * panels.length} ${HEIGHT}" font-family="sans-serif" font-size="12" fill="#1d2330">`,
    "<title>Time and memory against the number of answers</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...panels.flatMap(([title, series], i) => [
      `<g transform="translate(${i * PANEL_WIDTH})">`,
      ...panel(title, series, points),
      "</g>",
    ]),
    "</svg>\n",
  ].join("\n");
}

/** An SVG of the ranking's quality against the time since an ingest began. The stock recipe has none until it ends. */
export function plotQuality(quoth: Moment[], stock?: Moment): string {
  const [width, right, top] = [720, 690, 62];
  const series = Object.entries({ Quoth: quoth, "The stock LangChain recipe": stock ? [stock] : [] })
    .map(([name, moments]) => ({ name, moments: moments.filter(({ ndcgAt10 }) => ndcgAt10 !== undefined) }))
    .filter(({ moments }) => moments.length > 0);
  const all = series.flatMap(({ moments }) => moments);
  const x = axis([1, ...all.map(({ seconds }) => 1.2 * seconds)], LEFT, right);
  const ceiling = Math.ceil(5 * Math.max(0.2, ...all.map(({ ndcgAt10 = 0 }) => ndcgAt10))) / 5;
  const y = (value: number): number => Math.round(BOTTOM - (value / ceiling) * (BOTTOM - top));
  const levels = [0, 0.2, 0.4, 0.6, 0.8, 1].filter((level) => level <= ceiling);
  const lines = series.flatMap(({ name, moments }, i) => {
    const steps = moments.map(({ seconds, ndcgAt10 = 0 }) => `H${x.place(seconds)}V${y(ndcgAt10)}`);
    return [
      text(LEFT + 70 * i, 40, `● ${name}`, `fill="${COLOURS[i]}"`),
      `<path d="M${LEFT} ${BOTTOM}${steps.join("")}H${right}" fill="none" stroke="${COLOURS[i]}" stroke-width="2"/>`,
      ...moments.flatMap((moment, n) => {
        const [cx, cy] = [x.place(moment.seconds), y(moment.ndcgAt10 ?? 0)];
        const label = `${moment.name}: ${moment.ndcgAt10?.toFixed(3)}`;
        // Above and below in turn, since moments may lie close together.
        const isAbove = i === 0 && n % 2 === 1;
        const anchor = i > 0 ? "end" : n > 0 ? "middle" : "start";
        return [
          `<circle cx="${cx}" cy="${cy}" r="3.5" fill="${COLOURS[i]}"/>`,
          text(
            cx + { start: 6, middle: 0, end: -6 }[anchor],
            cy + (isAbove ? -9 : 18),
            label,
            `fill="${COLOURS[i]}" text-anchor="${anchor}"`,
          ),
        ];
      }),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${HEIGHT}" font-family="sans-serif" font-size="12" fill="#1d2330">`,
    "<title>The ranking's quality against the time since an ingest began</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(LEFT, 22, "nDCG@10 during an ingest", 'font-weight="bold"'),
    text((LEFT + right) / 2, BOTTOM + 35, "seconds", 'text-anchor="middle"'),
    ...x.ticks.map((tick) => text(x.place(tick), BOTTOM + 17, tick, 'text-anchor="middle"')),
    ...levels.map((level) => text(LEFT - 7, y(level) + 4, level, 'text-anchor="end"')),
    ...x.ticks.map((tick) => `<path d="M${x.place(tick)} ${top}V${BOTTOM}" stroke="#e3e6ec"/>`),
    ...levels.map((level) => `<path d="M${LEFT} ${y(level)}H${right}" stroke="#e3e6ec"/>`),
    ...lines,
    "</svg>\n",
  ].join("\n");
}
