// The picture of a unit: its equipment, its instruments, and the signal lines between them.

import { h, svg } from "../dom.js";
import { around, grown, moved, path } from "./geometry.js";
import { isSecondary, layOut } from "./layout.js";
import { arrowhead } from "./parts.js";
import { Router } from "./route.js";
import { linked } from "./symbols.js";

const [SMALLEST, LARGEST] = [0.62, 1.15]; // of the drawn size; below the first the picture scrolls

const shifted = (at, content) => svg("g", { transform: `translate(${at})` }, content);
const adjoin = (from, to) => from && to && from[1] === to[1] && Math.abs(from[0] - to[0]) <= 20;
const viewOf = ([left, top, right, bottom]) => [left, top, right - left, bottom - top].join(" ");
const drawLine = ([kind, points]) => [
  svg(`path.${kind}`, { d: path(points) }),
  kind.startsWith("signal") && arrowhead(points, kind.replace("signal", "head"), 3.2),
];

/** The equipment alone, small. */
export function thumbnail(twins) {
  const { equipment, taken } = layOut(twins);
  const drawings = [...equipment.values()].map(({ drawing, at }) => shifted(at, drawing.draw()));
  return svg("svg.schematic.thumbnail", { viewBox: viewOf(grown(around(taken), 16)), "aria-hidden": "true" }, drawings);
}

export function schematic(unit) {
  const { equipment, placed, feeds, taken } = layOut(unit);
  const boxes = [...taken, ...[...placed.values()].map(({ symbol, at }) => moved(symbol.box, at))];
  const router = new Router(grown(around(boxes), 40));
  for (const { drawing, at } of equipment.values()) for (const box of drawing.solids) router.block(moved(box, at));
  for (const box of taken) router.occupy(box);
  for (const { symbol, at } of placed.values()) for (const box of symbol.solids) router.block(moved(box, at));

  const portsOf = ({ symbol, at }) => symbol.ports.map((port) => ({ ...port, at: moved(port.at, at) }));
  const lines = [
    ...feeds.map(([from, to]) => (adjoin(from.end, to.end) ? ["pipe", [from.end, to.end]] : ["thin", router.connect([from], [to])])),
    ...[...placed.values()].filter((spot) => spot.stem ?? spot.tap).map((spot) => ["impulse", spot.stem ?? router.connect([spot.tap], portsOf(spot))]),
    ...signalsOf(placed).map((link) => [`signal.${link.kind}`, router.connect(portsOf(placed.get(link.source)), portsOf(placed.get(link.target))), link]),
  ];

  const corners = lines.flatMap(([, points]) => points.map((point) => [...point, ...point]));
  const bounds = grown(around([...boxes, ...corners]), 22);
  const width = bounds[2] - bounds[0];
  const picture = svg(
    "svg.schematic",
    { viewBox: viewOf(bounds), role: "group", "aria-label": "Schematic" },
    [...equipment].map(([twin, { drawing, at }]) => shifted(at, linked(twin, drawing.draw()))),
    lines.filter(([kind]) => kind !== "signal.aside").map(drawLine),
    [...placed].map(([tag, { symbol, at }]) => svg("g.instrument", whileChosen(tag, lines), shifted(at, symbol.draw()))),
  );
  Object.assign(picture.style, { minWidth: `${SMALLEST * width}px`, maxWidth: `${LARGEST * width}px` });
  return h("div.scroller", picture);
}

/** A chosen tag shows what else it reads, and its own signals stand out, so that each can be followed where lines cross. */
function whileChosen(tag, lines) {
  const asides = lines.filter(([, , link]) => link?.kind === "aside" && link.target === tag);
  const own = lines.filter(([, , link]) => link && link.kind !== "aside" && [link.source, link.target].includes(tag));
  return [asides.map(drawLine), own.map(([, points]) => svg("path.traced", { d: path(points) }))];
}

/** One line for each pair of tags. Those that are `aside` from the path of control show while their reader is chosen, and give way to the others. */
function signalsOf(placed) {
  const links = [...placed.keys()].flatMap((tag) => tag.inputs).filter((link) => placed.has(link.source));
  links.sort((a, b) => isSecondary(a) - isSecondary(b) || (a.kind === "aside") - (b.kind === "aside"));
  return links.filter((link, index) => index === links.findIndex((one) => one.source === link.source && one.target === link.target));
}
