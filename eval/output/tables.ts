import type { EvalResults } from "../results.ts";
import {
  ALL_FIGURES,
  type Figure,
  FIGURES,
  QUALITY_FIGURES,
  RANKING_FIGURES,
  type Summary,
} from "../scoring/figures.ts";

/** The first row holds the headings, and the first column the names. */
export type Table = string[][];

/** The result of one part of an eval: what joins the JSON, and what is printed in its place. */
export interface EvalPart {
  json: object;
  text: string;
}

const KIND_FIGURES: [Figure, string][] = [
  ...RANKING_FIGURES.map((figure): [Figure, string] => [figure, FIGURES[figure]]),
  ["firstCitationRight", "cites right"],
  ["holdsAnswer", "holds"],
  ["answerLength", "length"],
  ["makesPoint", "point"],
  ["answered", "answered"],
  ["refused", "refused"],
  ["wrongAndSure", "wrong, sure"],
  ["turnsRight", "turn right"],
];

export function formatFigure(figure: Figure, value: number | undefined): string {
  return value === undefined ? "-" : value.toFixed(QUALITY_FIGURES.includes(figure) ? 3 : 0);
}

function signed(value: number): string {
  return `${value < 0 ? "" : "+"}${value.toFixed(3)}`;
}

function withInterval({
  difference,
  low,
  high,
}: {
  difference: number;
  low?: number;
  high?: number;
}): string {
  return (
    signed(difference) +
    (low === undefined || high === undefined ? "" : ` (${signed(low)} to ${signed(high)})`)
  );
}

function overallTable({ systems: { quoth } }: EvalResults): Table {
  const columns = [quoth, quoth.halves.tuning, quoth.halves.heldOut];
  const rows = ALL_FIGURES.filter((figure) => quoth[figure] !== undefined).map((figure) => [
    FIGURES[figure],
    String(quoth.counts[figure]),
    ...columns.map((summary) => formatFigure(figure, summary[figure])),
  ]);
  if (quoth.answerMs !== undefined) {
    const times = columns.map(({ answerMsP95 }) => formatFigure("answerMs", answerMsP95));
    rows.push(["answer ms, p95", String(quoth.counts.answerMs), ...times]);
  }
  return [["Quoth", "questions", "all", "tuning", "held-out"], ...rows];
}

function kindTable({ systems: { quoth } }: EvalResults): Table {
  const figures = KIND_FIGURES.filter(([figure]) => quoth[figure] !== undefined);
  const row = ([kind, summary]: [string, Summary]): string[] => [
    kind,
    String(summary.questions),
    ...figures.map(([figure]) => formatFigure(figure, summary[figure])),
  ];
  return [
    ["Kind", "questions", ...figures.map(([, name]) => name)],
    ...Object.entries(quoth.byKind).map(row),
  ];
}

function systemTable(
  { systems, differences = {} }: EvalResults,
  figures: readonly [Figure, ...Figure[]],
): Table[] {
  const [compared] = figures;
  const rows = Object.entries(systems).flatMap(([name, summary]) => {
    const lead = differences[name]?.[compared];
    const cells = figures.map((figure) => formatFigure(figure, summary[figure]));
    return summary[compared] === undefined ? [] : [[name, ...cells, lead ? withInterval(lead) : ""]];
  });
  const headings = [
    "System",
    ...figures.map((figure) => FIGURES[figure]),
    `Quoth's lead in ${FIGURES[compared]} (95%)`,
  ];
  return rows.length > 1 ? [[headings, ...rows]] : [];
}

function changeTable({ changes = [] }: EvalResults): Table {
  const rows = changes.map(({ figure, before, now, low, high, regressed }) => [
    FIGURES[figure],
    formatFigure(figure, before),
    formatFigure(figure, now),
    withInterval({ difference: now - before, low, high }),
    regressed ? "regression" : "",
  ]);
  return [["Since the earlier run", "before", "now", "change (95%)", ""], ...rows];
}

export function tablesOf(results: EvalResults): Table[] {
  return [
    overallTable(results),
    kindTable(results),
    ...systemTable(results, RANKING_FIGURES),
    ...systemTable(results, ["holdsAnswer", "answerLength"]),
    ...(results.changes ? [changeTable(results)] : []),
  ];
}

export function describeSet({ set, model, llm }: EvalResults): string {
  const counts = (["questions", "threads", "answers"] as const).map(
    (noun) => `${set[noun].toLocaleString("en")} ${set[noun] === 1 ? noun.slice(0, -1) : noun}`,
  );
  return `${set.name}: ${counts.join(", ")}; ${model}${llm ? `; written by ${llm}` : ""}`;
}

export function tableText(table: Table): string {
  const widths = (table[0] ?? []).map((_, i) => Math.max(...table.map((row) => row[i]?.length ?? 0)));
  const line = (row: string[]): string =>
    row.map((cell, i) => (i === 0 ? cell.padEnd(widths[i] ?? 0) : cell.padStart(widths[i] ?? 0))).join("  ");
  return table.map((row) => line(row).trimEnd()).join("\n");
}
