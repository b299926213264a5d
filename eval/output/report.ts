import { html, raw } from "hono/html";
import type { EvalResults, QuestionResult, ShownHit } from "../results.ts";
import { type Figure, FIGURES, QUALITY_FIGURES, RANKING_FIGURES } from "../scoring/figures.ts";
import type { Label } from "../sets/questions.ts";
import { type Bar, barChart, type Markup } from "./charts.ts";
import { REPORT_STYLE } from "./report-style.ts";
import { describeSet, type Table, tablesOf } from "./tables.ts";
import { thresholdPlot } from "./threshold-plot.ts";

const MISS_NAMES: Partial<Record<Figure, string>> = {
  hitAt1: "not ranked first",
  answered: "refused",
  firstCitationRight: "no right first citation",
  holdsAnswer: "lacks the answer",
  makesPoint: "misses the point",
  refused: "not refused",
  wrongMended: "still wrong",
  wrongAndSure: "wrong and sure",
  takenAsQuestion: "not taken as one question",
  turnsRight: "not the reply that was asked for",
};

const RANK_BANDS: [label: string, upTo: number][] = [
  ["first", 1],
  ["2 or 3", 3],
  ["4 to 10", 10],
  ["later, or not found", Infinity],
];

function bar(label: string, value: number | undefined, muted = false): Bar[] {
  return value === undefined ? [] : [{ label, value, muted }];
}

function rankBars(questions: QuestionResult[]): Bar[] {
  const bands = questions
    .filter(({ relevant }) => relevant.length > 0)
    .map(({ rank = Infinity }) => RANK_BANDS.findIndex(([, upTo]) => rank <= upTo));
  return (bands.length > 0 ? RANK_BANDS : []).map(([label], i) => {
    const count = bands.filter((band) => band === i).length;
    return { label, value: count / bands.length, text: String(count) };
  });
}

function charts({ systems, differences, questions }: EvalResults): (Markup | "")[] {
  const { quoth } = systems;
  const ofQuoth = (figures: readonly Figure[]): Bar[] =>
    figures.flatMap((one) => bar(FIGURES[one], quoth[one]));
  const bySystem = Object.entries(systems).flatMap(([name, { ndcgAt10 }]) =>
    bar(name, ndcgAt10, name !== "quoth"),
  );
  return [
    differences ? barChart("nDCG@10 by system", bySystem) : barChart("Ranking", ofQuoth(RANKING_FIGURES)),
    barChart("Rank of the first right hit", rankBars(questions)),
    barChart(
      "nDCG@10 by kind",
      Object.entries(quoth.byKind).flatMap(([kind, { ndcgAt10 }]) => bar(kind, ndcgAt10)),
    ),
    barChart(
      "Answers",
      ofQuoth(QUALITY_FIGURES.filter((one) => !RANKING_FIGURES.some((other) => other === one))),
    ),
    thresholdPlot(questions),
  ];
}

function table([headings = [], ...rows]: Table): Markup {
  return html`<div class="table" tabindex="0">
    <table>
      <tr>
        ${headings.map((text) => (text ? html`<th scope="col">${text}</th>` : html`<td></td>`))}
      </tr>
      ${rows.map(
        (row) =>
          html`<tr>
            ${row.map((text) => html`<td>${text}</td>`)}
          </tr>`,
      )}
    </table>
  </div>`;
}

function labelText(label: Label): string {
  if ("thread" in label) return `thread ${label.thread}`;
  return label.startLine ? `${label.file}:${label.startLine}-${label.endLine}` : label.file;
}

function hitList(heading: string, hits: ShownHit[]): Markup | "" {
  const items = hits.map(({ right, title, source, startLine, endLine, ref, text }) => {
    const place =
      source + (startLine === undefined ? "" : `:${startLine}-${endLine}`) + (ref ? `, ${ref}` : "");
    const verdict = right ? "right" : "wrong";
    return html`<li>
      <b class="${verdict}">${verdict}</b> ${title} <small>${place}<br />${text}</small>
    </li>`;
  });
  return hits.length === 0
    ? ""
    : html`<h3>${heading}</h3>
        <ol>
          ${items}
        </ol>`;
}

function miss(result: QuestionResult): Markup {
  const { id, kind, question, after, query, relevant, wrong, mentionsAny, rank, answer, hits, misses } =
    result;
  const facts = {
    "Asked after": [after ?? []].flat().join(" → "),
    "Searched for": query === question ? undefined : query,
    Wanted: relevant.map(labelText).join("; ") || (wrong ? undefined : "a refusal"),
    "Marked as wrong": wrong && (wrong.map(labelText).join("; ") || "a refusal"),
    Reference: result.reference,
    "Should mention one of": mentionsAny?.join("; "),
    "First right hit": relevant.length === 0 ? undefined : rank ? `rank ${rank}` : "not found",
  };
  return html`<details>
    <summary>
      ${question}
      <small
        >${id}, ${kind}: <span class="wrong">${misses.map((one) => MISS_NAMES[one]).join(", ")}</span></small
      >
    </summary>
    ${Object.entries(facts).map(([name, fact]) => fact && html`<p><small>${name}:</small> ${fact}</p>`)}
    ${
      answer && [
        html`<h3>Answer</h3>
          <pre>${answer.text}</pre>`,
        hitList("Citations", answer.citations),
      ]
    }
    ${hitList("Best hits", hits)}
  </details>`;
}

/** One page that loads nothing and runs no script. */
export async function reportPage(results: EvalResults): Promise<string> {
  const missed = results.questions.filter(({ misses }) => misses.length > 0);
  const page = await html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <title>Quoth on ${results.set.name}</title>
        ${raw(`<style>${REPORT_STYLE}</style>`)}
      </head>
      <body>
        <header>
          <h1>Quoth's eval</h1>
          <p>${describeSet(results)}</p>
        </header>
        <main>
          <div class="charts">${charts(results)}</div>
          <h2>Figures</h2>
          ${tablesOf(results).map(table)}
          <h2>Misses: ${missed.length} of ${results.questions.length}</h2>
          ${missed.map(miss)}
        </main>
      </body>
    </html>`;
  return page.toString();
}
