// Live things that only show: values, modes, bars, and the signs of what is abnormal.

import { h, setText } from "./dom.js";
import { isBad, isOutOfService, isSubstituted, isUncertain, isWaiting, number, steadyNumber, words } from "./format.js";
import { bind, status } from "./live.js";
import { address, here } from "./place.js";
import { isLoop, measuredBy } from "./plant.js";

export const PERCENT = { unit: "%", range: [0, 100] };
export const MODES = ["Manual", "Auto", "Cascade", "Out of service", "Initializing", "Tracking"];
const SHORT_MODES = ["MAN", "AUTO", "CAS", "OOS", "INIT", "TRK"];
const [AUTO, CASCADE] = [1, 2];

export const inControl = (mode) => mode === AUTO || mode === CASCADE;

function figure({ kind, decimals = kind === "int" ? 0 : null, use, range, role }, value) {
  if (value == null) return "–";
  if (decimals != null) return value.toFixed(decimals);
  if (use === "setting" || (role != null && use !== "reading")) return number(value); // as it was typed
  return range ? number(value, range) : steadyNumber(value);
}

export function text(point, sample) {
  const { value } = sample;
  if (isBad(sample)) return isWaiting(sample) ? "–" : isOutOfService(sample) ? "OOS" : "Bad";
  if (typeof value === "string") return (value.length > point.longest ? `${value.slice(0, point.longest - 1)}…` : value).toUpperCase();
  const mark = isSubstituted(sample) ? " SUB" : "";
  if (typeof value === "boolean") return (value ? "Yes" : "No") + mark;
  if (point.labels) return words(point.labels.find(([code]) => code === value)?.[1] ?? String(value));
  const digits = figure(point, value);
  return isUncertain(sample) ? digits + (mark || "?") : digits;
}

export function markQuality(element, sample) {
  element.classList.toggle("bad", isBad(sample) && !isWaiting(sample));
  element.classList.toggle("uncertain", isUncertain(sample));
}

/** `make` is h, or svg with "tspan". */
export function digits(point, make = h, name = "span") {
  const element = make(`${name}.value`, { "data-point": point.name }, "…");
  return bind(element, [point.name], (sample) => {
    setText(element, text(point, sample));
    markQuality(element, sample);
  });
}

export const reading = (point) => h("span.reading", digits(point), point.unit && h("span.unit", point.unit));

/** A mode stands out when no law is in control, and more so when that is not what was asked for. */
export function showMode(element, loop, names = SHORT_MODES) {
  return bind(element, [`${loop.name}.ActualMode`, `${loop.name}.Mode`], (actual, asked) => {
    setText(element, names[actual.value] ?? "");
    element.classList.toggle("open-loop", !inControl(actual.value));
    element.classList.toggle("shed", actual.value !== asked.value);
  });
}

/** The alarm state of a tag, or null. A loop also shows its transmitter's. */
export function markOf(item) {
  const marks = [item, isLoop(item) && measuredBy(item)].map((one) => one && status.marks[one.name]).filter(Boolean);
  return marks.sort((a, b) => b.active - a.active || b.priority - a.priority)[0] ?? null;
}

export const PRIORITIES = ["Low", "Medium", "High", "Critical"];

/** Priority shows by shape and by letter as well as by colour. It flashes until acknowledged, and is hollow once clear. */
export function showPriority(element, mark) {
  element.toggleAttribute("hidden", !mark);
  if (!mark) return element;
  const name = PRIORITIES[mark.priority];
  element.dataset.priority = name.toLowerCase();
  element.classList.toggle("unacknowledged", !mark.acknowledged);
  element.classList.toggle("cleared", !mark.active);
  element.setAttribute("aria-label", `${name} priority alarm${mark.active ? "" : ", cleared"}${mark.acknowledged ? "" : ", not acknowledged"}`);
  return element;
}

export const prioritySign = (mark) => showPriority(h("span.priority", { role: "img" }), mark);

export function alarmSign(item) {
  const sign = prioritySign(null);
  const names = [item, isLoop(item) && measuredBy(item)].filter((one) => one?.main).map((one) => one.main.name);
  return bind(sign, names, () => showPriority(sign, markOf(item)));
}

export const tagLink = (name, label = name) => h("a.tag", { href: address({ ...here(), tag: name }) }, label);

export const sourceSign = (simulated) => h(`span.source.${simulated ? "simulated" : "real"}`, simulated ? "Simulated" : "Real I/O");

/** A moving analog indicator: the value in its range, the setpoint, and the zones that would raise an alarm. */
export function indicator(point, { setpoint, limits } = {}) {
  const [low, high] = point.range ?? [0, 1];
  const share = (value) => `${100 * Math.min(Math.max((value - low) / (high - low), 0), 1)}%`;
  const [fill, pointer, zones] = [h("i.fill"), h("i.setpoint", { hidden: true }), [0, 1, 2, 3].map(() => h("i.zone", { hidden: true }))];
  const bar = h("span.indicator", { "aria-hidden": "true" }, zones, fill, pointer);
  bind(bar, [point.name], (sample) => {
    fill.style.width = share(sample.value);
    markQuality(bar, sample);
  });
  if (setpoint) {
    bind(bar, [setpoint], ({ value }) => {
      pointer.hidden = false;
      pointer.style.left = share(value);
    });
  }
  if (limits) {
    bind(bar, ["LowLow", "Low", "High", "HighHigh"].map((level) => `${limits}.${level}Limit`), (...samples) =>
      samples.forEach(({ value }, index) => {
        zones[index].hidden = value == null;
        Object.assign(zones[index].style, index < 2 ? { left: 0, width: share(value) } : { left: share(value), right: 0 });
      }),
    );
  }
  return bar;
}

export function indicatorOf(item) {
  const alarmed = [item, isLoop(item) && measuredBy(item)].find((one) => one?.limits);
  return indicator(item.main, { setpoint: isLoop(item) && `${item.name}.SP`, limits: alarmed && `${alarmed.name}.Alarm` });
}
