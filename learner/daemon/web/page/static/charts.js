// The charts share a clock and a cursor. Above each are its values now, or under the cursor.

import { byId, make, whole } from "./dom.js";

const HEIGHT = 120;
const RATE_SECONDS = 2;
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumFractionDigits: 1 });
const colour = (name) => () => getComputedStyle(document.body).getPropertyValue(`--${name}`);

// Each line is its column of the history, its name and its colour.
const CHARTS = {
  throughput: { lines: [["rate", "tokens a second", "stem"]] },
  lexicon: { lines: [["words", "words", "stem"], ["long_term", "long-term", "good"]] },
  description: { lines: [["description_length", "bits", "stem"]] },
  accuracy: {
    lines: [["f1", "F1", "stem"], ["precision", "precision", "good"], ["recall", "recall", "suffix"]],
    format: (share) => share.toFixed(1),
    // The first few words score anything, and would flatten the rest.
    range: ({ data }) => {
      const later = data.slice(1).flatMap((line) => line.slice(line.length / 8));
      return [10 * Math.floor(Math.min(80, ...later.filter((share) => share !== null)) / 10), 100];
    },
  },
};

function duration(seconds) {
  const [unit, size] = [["d", 86400], ["h", 3600], ["min", 60]].find(([, n]) => seconds >= 2 * n) ?? ["s", 1];
  return `${+(seconds / size).toFixed(1)} ${unit}`;
}

function rates({ seconds, tokens }) {
  let from = 0;
  return seconds.map((now, n) => {
    while (from + 1 < n && now - seconds[from + 1] >= RATE_SECONDS) from += 1;
    return n ? (tokens[n] - tokens[from]) / (now - seconds[from]) : null;
  });
}

class Chart {
  constructor(section, { lines, format = whole, range }) {
    Object.assign(this, { section, lines, format, now: {} });
    this.reading = make("p", "reading");
    const frame = make("div", "plot");
    section.append(this.reading, frame);
    const axis = { stroke: colour("faint"), ticks: { show: false }, font: "11px sans-serif", gap: 2 };
    const steps = [1, 2, 5, 10, 20, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 43200];
    this.plot = new uPlot({
      width: 250,
      height: HEIGHT,
      padding: [8, 14, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false }, sync: { key: "clock" } },
      scales: { x: { time: false }, y: { range: range ?? ((plot, least, most) => [0, 1.05 * most || 1]) } },
      axes: [
        {
          ...axis, size: 20, space: 55, grid: { show: false },
          incrs: [...steps, ...[1, 2, 7, 30, 90, 360].map((days) => 86400 * days)],
          values: (plot, ticks) => ticks.map(duration),
        },
        {
          ...axis, size: 38, space: 24, grid: { stroke: colour("rule"), width: 1 },
          values: (plot, ticks) => ticks.map(compact.format),
        },
      ],
      series: [{}, ...lines.map(([, , name], n) => (
        { stroke: colour(name), width: n ? 1 : 2, points: { show: false } }
      ))],
      hooks: { setCursor: [() => this.read()] },
    }, [[], ...lines.map(() => [])], frame);
    new ResizeObserver(() => this.plot.setSize({ width: frame.clientWidth, height: HEIGHT })).observe(frame);
  }

  show(history, now) {
    this.now = now;
    this.plot.setData([history.seconds, ...this.lines.map(([column]) => history[column])]);
    this.read();
  }

  read() {
    const at = this.plot?.cursor.idx;
    this.reading.replaceChildren(...this.lines.map(([column, name, tint], n) => {
      const value = at == null ? this.now[column] : this.plot.data[n + 1][at];
      return make("span", "", make("b", tint, value == null ? "–" : this.format(value)), ` ${name}`);
    }));
  }
}

const charts = Object.entries(CHARTS).map(([id, options]) => new Chart(byId(id), options));

export function showCharts(history, status) {
  byId("accuracy").hidden = history.f1.every((share) => share === null);
  const columns = { ...history, rate: rates(history) };
  for (const chart of charts) chart.show(columns, { ...status, rate: status.tokens_per_second });
}
