// Every area at a glance.

import { h, note, paged } from "../dom.js";
import { count } from "../format.js";
import { bind, status } from "../live.js";
import { address } from "../place.js";
import { isLoop, isTwin, plant, unitsOf } from "../plant.js";
import { thumbnail } from "../schematic/index.js";
import { PERCENT, alarmSign, indicatorOf, prioritySign, reading, showMode, showPriority, tagLink } from "../widgets.js";

const AREAS_A_PAGE = 12;
const ROWS_AN_AREA = 4;

export function overview() {
  const grid = h("div.grid");
  const pager = paged(grid, [...plant.areas], AREAS_A_PAGE, areaCard);
  return [h("div.title", h("h1", "Overview"), note(plant.description), pager), grid];
}

export function areaSign(area) {
  const sign = prioritySign(null);
  return bind(sign, [], () => showPriority(sign, status.areas?.[area]));
}

function areaCard([area, items]) {
  const tags = items.filter((item) => !isTwin(item));
  const loops = tags.filter(isLoop);
  const shown = (loops.length ? loops : tags.filter((tag) => tag.main)).slice(0, ROWS_AN_AREA);
  const href = address({ view: "area", subject: area });
  const link = (text) => h("a", { href }, text);
  const twins = unitsOf(area).map((unit) => unit.filter(isTwin)).find((some) => some.length);
  const left = (loops.length || tags.length) - shown.length;
  return h(
    "section.card.area",
    h("h2", link(area), areaSign(area), h("small", `${count(loops.length, "loop")} · ${count(tags.length, "tag")}`)),
    twins && h("a.sketch", { href, tabindex: -1, "aria-hidden": "true" }, thumbnail(twins)),
    shown.map(summary),
    left > 0 && note(link(`and ${left} more`)),
  );
}

function summary(tag) {
  const details = isLoop(tag) && [
    showMode(h("span.mode"), tag),
    h("span", "SP ", reading({ ...tag.main, name: `${tag.name}.SP` })),
    h("span", "OP ", reading({ ...PERCENT, name: `${tag.name}.OP` })),
  ];
  return h(
    "div.summary",
    h("div", tagLink(tag.name), alarmSign(tag), h("span.description", tag.description), reading(tag.main)),
    tag.main.range && indicatorOf(tag),
    details && h("div.details", details),
  );
}
