// Instruments as ISA-5.1 draws them, with their live values. A symbol's origin is the centre of its bubble or body.

import { svg } from "../dom.js";
import { bind, status } from "../live.js";
import { address, here } from "../place.js";
import { isLoop } from "../plant.js";
import { PERCENT, digits, markOf, showMode, showPriority } from "../widgets.js";

const IN_THE_FIELD = /[TEGS](H|L|HH|LL)?$/; // transmitters, elements, gauges and switches; the rest are the DCS's functions

export const isValve = (item) => item.block === "Valve" || /^.+V$/.test(item.letters);

const port = (x, y, side) => ({ at: [x, y], side });
const value = (point) => [digits(point, svg, "tspan"), point.unit && svg("tspan.unit", ` ${point.unit}`)];
const widthOf = (point) => 10 * Math.ceil((46 + 6.4 * (point?.unit.length ?? 0)) / 10);

/** {box, ports, draw}. `hand` is 1 for the values on the right of the bubble, and -1 on the left. */
export function symbolOf(item, { hand = 1, pump = false, bare = false } = {}) {
  if (isValve(item)) return finalElement(item, pump, bare);
  const loop = isLoop(item);
  const reach = loop ? Math.max(widthOf(item.main), 60) + 60 : widthOf(item.main) + 30;
  const ports = [port(0, -20, "up"), port(0, 20, "down"), port(-20 * hand, 0, hand > 0 ? "left" : "right")];
  if (loop) ports.push(port(reach * hand, 0, hand > 0 ? "right" : "left"));
  const span = (from, to) => (hand > 0 ? [from, to] : [-to, -from]);
  const box = (from, to, top, bottom) => [span(from, to)[0], top, span(from, to)[1], bottom];
  const values = () => {
    if (loop) return loopCard(item, span(20, reach));
    return item.main && svg("text", { x: 27 * hand, y: 5, "text-anchor": hand > 0 ? "start" : "end" }, value(item.main));
  };
  return {
    box: box(-20, reach, loop ? -40 : -20, loop ? 40 : 20),
    solids: [[-20, -20, 20, 20], loop ? box(20, reach, -40, 40) : box(20, reach, -10, 10)],
    ports,
    draw: () => linked(item, [values(), bubble(item), signs(item, -22 * hand, -22, [-4 * hand, 54])]),
  };
}

function bubble(item) {
  const shared = !IN_THE_FIELD.test(item.letters);
  const line = (content, y) => svg("text.name", { y, ...(content.length > 4 && { textLength: 30, lengthAdjust: "spacingAndGlyphs" }) }, content);
  return [
    shared && svg("rect.outline", { x: -20, y: -20, width: 40, height: 40 }),
    svg("circle.outline", { r: 20 }),
    shared && svg("path.outline", { d: "M-20,0H20" }),
    line(item.letters, -4),
    line(item.number, 12),
  ];
}

function loopCard(loop, [left, right]) {
  const row = (label, point, y) => [svg("text.unit", { x: left + 8, y }, label), svg("text", { x: right - 8, y, "text-anchor": "end" }, value(point))];
  const algorithm = digits({ name: `${loop.name}.Algorithm`, longest: Math.floor((right - left - 60) / 8) }, svg, "tspan");
  return [
    svg("rect.card", { x: left, y: -38, width: right - left, height: 76, rx: 3 }),
    row("PV", loop.main, -21),
    row("SP", { ...loop.main, name: `${loop.name}.SP` }, -4),
    row("OP", { ...PERCENT, name: `${loop.name}.OP` }, 13),
    showMode(svg("text.mode", { x: left + 8, y: 30 }), loop),
    svg("text.law", { x: right - 8, y: 30, "text-anchor": "end" }, algorithm),
  ];
}

/** A `bare` one has no drawing to sit in, and brings a piece of pipe. */
function finalElement(item, pump, bare) {
  const body = pump
    ? [svg("path.outline", { d: "M-9,10L-14,18H14L9,10" }), svg("circle.outline", { r: 14 }), svg("path.outline", { d: "M-6,-8L10,0L-6,8Z M0,-14V-20 M-8,-20V-30H8V-20Z" })]
    : svg("path.outline", { d: "M-15,-9V9L15,-9V9Z M0,0V-20 M-12,-20A12,10 0 0 1 12,-20Z" });
  const caption = (y, ...content) => svg("text", { y: y + (pump ? 6 : 0), "text-anchor": "middle" }, content);
  return {
    box: [-30, -30, 30, 50],
    solids: [[-10, -30, 10, 0], [-30, 10, 30, 50]],
    ports: [port(0, -30, "up")],
    draw: () =>
      linked(item, [
        bare && svg("path.pipe", { d: "M-36,0H36" }),
        body,
        caption(26, svg("tspan.name", item.name)),
        caption(42, item.main && value(item.main)),
        signs(item, -26, -22, [56, 4]),
      ]),
  };
}

/** What is abnormal about a tag, and whether it is real. */
function signs(item, x, y, [realX, realY]) {
  const alarm = svg("g.priority", { role: "img", hidden: true }, svg("rect", { x: -8, y: -8, width: 16, height: 16, rx: 3 }), svg("text", { y: 5 }, "!"));
  const fault = svg("text.fault", { y: -12, hidden: true }, "FAULT");
  const group = svg("g", { transform: `translate(${x},${y})` }, alarm, fault, !item.simulated && svg("text.real", { x: realX, y: realY }, "REAL"));
  return bind(group, [], () => {
    showPriority(alarm, status.marks[item.name] && markOf(item));
    fault.toggleAttribute("hidden", !status.faults.some(([tag]) => tag === item.name));
  });
}

export function linked(item, content) {
  const attributes = { href: address({ ...here(), tag: item.name }), "data-tag": item.name };
  return svg("a.tag", attributes, svg("title", `${item.name}: ${item.description}`), content);
}
