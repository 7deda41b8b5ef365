// Above each chart are its values now, or under the cursor. Charts with one axis share a cursor.

import { whole } from "./parts.js";
import { html, useLayoutEffect, useRef, useState } from "./preact/standalone.js";

const HEIGHT = 150;
const RATE_SECONDS = 2;
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumFractionDigits: 1 });
const colour = (name) => () => getComputedStyle(document.body).getPropertyValue(`--${name}`);

function duration(seconds) {
  const [unit, size] = [["d", 86400], ["h", 3600], ["min", 60]].find(([, n]) => seconds >= 2 * n) ?? ["s", 1];
  return `${+(seconds / size).toFixed(1)} ${unit}`;
}

const AXES = {
  seconds: {
    steps: [1, 2, 5, 10, 20, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 43200, ...[1, 2, 7, 30, 90, 360].map((days) => 86400 * days)],
    label: duration,
  },
  months: { steps: [1, 2, 3, 6, 12, 24], label: (months) => `${Math.floor(months / 12)};${String(months % 12).padStart(2, "0")}` },
};

// Each line is its column, its name and its colour.
const ACCURACY = {
  lines: [["f1", "F1", "stem"], ["precision", "precision", "good"], ["recall", "recall", "suffix"]],
  format: (share) => share.toFixed(1),
  // The first few words score anything, and would flatten the rest.
  range: ({ data }) => {
    const later = data.slice(1).flatMap((line) => line.slice(line.length / 8));
    return [10 * Math.floor(Math.min(80, ...later.filter((share) => share !== null)) / 10), 100];
  },
};
const BY_TIME = {
  throughput: { title: "Throughput", lines: [["rate", "tokens a second", "stem"]] },
  lexicon: { title: "Lexicon", lines: [["words", "words", "stem"], ["long_term", "long-term", "good"]] },
  description: { title: "Description length", lines: [["description_length", "bits", "stem"]] },
};
const BY_AGE = {
  vocabulary: { title: "Words by the child's age (years;months)", lines: [["words", "words", "stem"]] },
  affixes: { title: "Affixes by the child's age", lines: [["affixes", "affixes", "stem"]] },
};

function rates({ seconds, tokens }) {
  let from = 0;
  return seconds.map((now, n) => {
    while (from + 1 < n && now - seconds[from + 1] >= RATE_SECONDS) from += 1;
    return n ? (tokens[n] - tokens[from]) / (now - seconds[from]) : null;
  });
}

function plotIn(frame, { lines, range, axis }, onCursor) {
  const style = { stroke: colour("faint"), ticks: { show: false }, font: "11px sans-serif", gap: 2 };
  const { steps, label } = AXES[axis];
  return new uPlot({
    width: frame.clientWidth,
    height: HEIGHT,
    padding: [8, 14, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false }, sync: { key: axis } },
    scales: { x: { time: false }, y: { range: range ?? ((plot, least, most) => [0, 1.05 * most || 1]) } },
    axes: [
      { ...style, size: 20, space: 55, grid: { show: false }, incrs: steps, values: (plot, ticks) => ticks.map(label) },
      { ...style, size: 38, space: 24, grid: { stroke: colour("rule"), width: 1 }, values: (plot, ticks) => ticks.map(compact.format) },
    ],
    series: [{}, ...lines.map(([, , name], n) => ({ stroke: colour(name), width: n ? 1 : 2, points: { show: axis === "months" } }))],
    hooks: { setCursor: [(plot) => onCursor(plot.cursor.idx)] },
  }, [[], ...lines.map(() => [])], frame);
}

function Chart(options) {
  const { id, title, lines, format = whole, axis, columns, now } = options;
  const frame = useRef(), plot = useRef(), [cursor, setCursor] = useState(null);
  useLayoutEffect(() => {
    const element = frame.current, own = plotIn(element, options, setCursor);
    const sizes = new ResizeObserver(() => own.setSize({ width: element.clientWidth, height: HEIGHT }));
    sizes.observe(element);
    plot.current = own;
    return () => {
      sizes.disconnect();
      own.destroy();
    };
  }, []);
  useLayoutEffect(() => plot.current.setData([columns[axis], ...lines.map(([column]) => columns[column])]), [columns]);
  const reading = ([column, name, tint]) => {
    const value = cursor == null ? now[column] ?? columns[column].at(-1) : columns[column][cursor];
    return html`<span><b class=${tint}>${value == null ? "–" : format(value)}</b> ${name}</span>`;
  };
  return html`
    <section id=${id}>
      <h2>${title}</h2>
      <p class="reading">${lines.map(reading)}</p>
      <div class="plot" ref=${frame} />
    </section>`;
}

export function Charts({ history, status }) {
  const now = { ...status, rate: status.tokens_per_second }, hasAges = history.by_age.months.length > 0;
  const group = (charts, axis, columns) => {
    if (columns.f1.some((share) => share !== null) && (axis === "months") === hasAges) {
      charts = { accuracy: { ...ACCURACY, title: `Accuracy of boundaries${hasAges ? " by the child's age" : ""}` }, ...charts };
    }
    return html`
      <div class="charts" key=${axis}>
        ${Object.entries(charts).map(([id, own]) => html`<${Chart} key=${id} ...${{ ...own, id, axis, columns, now }} />`)}
      </div>`;
  };
  return [hasAges && group(BY_AGE, "months", history.by_age), group(BY_TIME, "seconds", { ...history, rate: rates(history) })];
}
