// Trends, drawn by uPlot from the server's history.

import { h, replace, setText } from "./dom.js";
import { elapsed, moment, number } from "./format.js";
import { follow } from "./live.js";
import { isLoop } from "./plant.js";
import { PERCENT } from "./widgets.js";

// Muted, and none of them a colour of alarms.
export const PENS = ["#1f4e79", "#2f9a7f", "#7c848d", "#8a6a3a", "#3aa0d0", "#7a63b8", "#111827", "#7a8b2e"];
const SPANS = { "2 min": 120, "10 min": 600, "1 h": 3600, "8 h": 28800, "1 d": 86400, "7 d": 604800 };
const TICKS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400, 21600, 43200, 86400, 172800];
const LEAST_SHARE = 0.05; // of a range: an axis that zoomed in further would make noise look like an upset
const AXIS = { stroke: "#4b5560", font: "11px system-ui, sans-serif", ticks: { show: false }, grid: { stroke: "#dde0e3", width: 1 } };

const plantTime = (seconds) => `T+${elapsed(seconds).replace(/^00:0?/, "")}`;

/** The span that every trend shows, and for a look at the past, its end in UTC seconds. */
export const period = { seconds: 600, end: null };

export function spanChoice() {
  const show = () => buttons.forEach((button) => button.setAttribute("aria-pressed", SPANS[button.textContent] === period.seconds));
  const choose = (seconds) => () => {
    period.seconds = seconds;
    show();
  };
  const buttons = Object.entries(SPANS).map(([label, seconds]) => h("button", { onclick: choose(seconds) }, label));
  show();
  return h("span.choice.small", { role: "group", "aria-label": "Span of the trends" }, buttons);
}

export function trendOf(item, options) {
  if (!isLoop(item)) return trend([{ ...item.main, label: item.main.name.split(".").at(-1) }], options);
  const pens = [
    { ...item.main, label: "PV" },
    { ...item.main, name: `${item.name}.SP`, label: "SP", dash: [5, 3] },
    { ...PERCENT, name: `${item.name}.OP`, label: "OP", scale: "output", width: 1 },
  ];
  return trend(pens, options);
}

/** A pen is {name, label, unit, range}. Pens of one unit share an axis. */
export function trend(pens, { height = 170, compact = false } = {}) {
  const shown = pens.map(() => h("span.value"));
  const key = (pen, index) => {
    const sample = h("i");
    sample.style.borderTop = `2px ${pen.dash ? "dashed" : "solid"} ${PENS[index]}`;
    return h("span", sample, pen.label, !compact && [shown[index], pens[index + 1]?.unit !== pen.unit || pens[index + 1].scale ? h("span.unit", pen.unit) : ""]);
  };
  const when = h("span.when");
  const frame = h("div", { role: "img", "aria-label": `Trend of ${pens.map((pen) => pen.name).join(", ")}` });
  frame.style.height = `${height}px`;
  const element = h("div.trend", h("div.legend", pens.map(key)), frame, when);
  let chart;
  let data;

  function showCursor() {
    const row = chart.cursor.idx ?? data.x.length - 1;
    pens.forEach((pen, index) => setText(shown[index], number(data.values[index][row], pen.range)));
    setText(when, chart.cursor.idx == null ? "" : data.plant_time ? plantTime(data.x[row]) : moment(data.x[row]));
  }

  function draw(answer) {
    data = answer;
    if (data.problem) {
      chart?.destroy();
      chart = null;
      return replace(frame, h("p.note", data.problem));
    }
    if (!chart) replace(frame);
    chart ??= new uPlot(options(pens, () => data, { width: frame.clientWidth, height }, showCursor), null, frame);
    chart.setData([data.x, ...data.values]);
    showCursor();
  }

  new ResizeObserver((_, observer) => {
    if (frame.isConnected) return frame.clientWidth && chart?.setSize({ width: frame.clientWidth, height });
    observer.disconnect();
    chart?.destroy();
  }).observe(frame);
  const request = () => ({ names: pens.map((pen) => pen.name), ...period });
  return follow(element, "trend", request, draw, () => Math.max(900, period.seconds));
}

function options(pens, data, size, onCursor) {
  const scaleOf = (pen) => `y${pen.scale ?? pen.unit}`;
  const scales = new Map(pens.map((pen) => [scaleOf(pen), pen]));
  const timeLabel = (x, step) => {
    if (data().plant_time) return plantTime(x);
    return step >= 21600 ? moment(x).replace(/^\d{4}-|:00$/g, "") : moment(x).slice(-8, step < 60 ? undefined : -3);
  };
  const timeTicks = (_, __, from, to, step) => {
    const offset = data().plant_time ? 0 : -60 * new Date(to * 1000).getTimezoneOffset();
    const first = Math.ceil((from + offset) / step) * step - offset;
    return Array.from({ length: Math.floor((to - first) / step) + 1 }, (_, index) => first + index * step);
  };
  return {
    ...size,
    padding: [8, scales.size > 1 ? 0 : 24, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, sync: { key: "trends" } },
    hooks: { setCursor: [onCursor] },
    scales: {
      x: { time: false, range: () => [data().start, data().end] },
      ...Object.fromEntries([...scales].map(([name, pen]) => [name, { range: (_, low, high) => axisRange(pen, low, high) }])),
    },
    axes: [
      { ...AXIS, size: 24, gap: 7, space: 62, incrs: TICKS, splits: timeTicks, values: (_, ticks, __, ___, step) => ticks.map((x) => timeLabel(x, step)) },
      ...[...scales].map(([scale, pen], index) => ({
        ...AXIS,
        scale,
        side: index % 2 ? 1 : 3,
        size: (_, labels) => 8 + 6.8 * Math.max(3, ...(labels ?? []).map((label) => label.length)),
        gap: 4,
        space: Math.max(26, size.height / 10),
        stroke: scales.size > 2 ? PENS[pens.findIndex((one) => scaleOf(one) === scale)] : AXIS.stroke,
        grid: { ...AXIS.grid, show: index === 0 },
        values: (_, ticks) => ticks.map((tick) => `${number(tick)}${scales.size > 2 || pen.unit === "%" ? ` ${pen.unit}` : ""}`),
      })),
    ],
    series: [{}, ...pens.map((pen, index) => ({ scale: scaleOf(pen), stroke: PENS[index], width: pen.width ?? 1.6, dash: pen.dash, points: { show: false } }))],
  };
}

function axisRange(pen, low, high) {
  if (pen.scale === "output") return [0, 100];
  if (low == null) return pen.range ?? [0, 1];
  const least = pen.range ? LEAST_SHARE * (pen.range[1] - pen.range[0]) : 0.4 * Math.abs(high) || 1;
  const [middle, half] = [(low + high) / 2, 0.58 * Math.max(high - low, least)];
  return [middle - half, middle + half];
}
