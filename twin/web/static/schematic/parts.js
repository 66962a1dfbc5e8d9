// The pieces that equipment is drawn from. Each has the `boxes` that it takes up, and `draw(twin)`.
// Signal lines may cross a piece, unless it is `solid`.

import { svg } from "../dom.js";
import { bind } from "../live.js";
import { legs, path } from "./geometry.js";

const LETTER_WIDTH = 6.6;

/** An arrowhead whose tip is the last of `points`. */
export function arrowhead(points, className, size) {
  const [[fromX, fromY], [x, y]] = points.slice(-2);
  const turn = (Math.atan2(y - fromY, x - fromX) * 180) / Math.PI;
  return svg(`path.${className}`, { d: `M${size / 4},0l${-2 * size},${-size}v${2 * size}Z`, transform: `translate(${x},${y}) rotate(${turn})` });
}

const pairs = (numbers) => numbers.filter((_, index) => index % 2 === 0).map((x, index) => [x, numbers[2 * index + 1]]);

export const pipe = (...numbers) => ({ boxes: legs(pairs(numbers)), draw: () => svg("path.pipe", { d: path(pairs(numbers)) }) });

/** A pipe that shows which way it flows. */
export function flow(...numbers) {
  const plain = pipe(...numbers);
  return { ...plain, draw: () => [plain.draw(), arrowhead(pairs(numbers).map(nudged), "arrow", 5)] };
}

/** The tip must reach a little past the end of the pipe to cover it. */
function nudged(point, index, points) {
  if (index < points.length - 1) return point;
  return point.map((value, axis) => value + 2 * Math.sign(value - points[index - 1][axis]));
}

export function label(text, x, y, anchor = "start") {
  const width = LETTER_WIDTH * text.length;
  const left = x - width * { start: 0, middle: 0.5, end: 1 }[anchor];
  return { boxes: [[left, y - 10, left + width, y + 2]], solid: true, draw: () => svg("text.label", { x, y, "text-anchor": anchor }, text) };
}

export const vessel = (x, y, width, height, rx = 8) => ({
  boxes: [[x, y, x + width, y + height]],
  solid: true,
  draw: () => svg("rect.vessel", { x, y, width, height, rx }),
});

/** An open tank. Its liquid stands at the twin's true `level` out of `full`, a variable or a number, if those are given. */
export function tank(x, y, width, height, level, full) {
  function draw(twin) {
    const liquid = svg("rect.liquid", { x, width });
    const fill = (share) => {
      liquid.setAttribute("y", y + height * (1 - share));
      liquid.setAttribute("height", height * share);
    };
    const names = [level, full].filter((one) => typeof one === "string").map((name) => `${twin.name}.${name}`);
    if (level) bind(liquid, names, (now, most) => fill(Math.min(now.value / (most?.value ?? full), 1) || 0));
    else fill(0.72);
    return [svg("rect.inside", { x, y, width, height }), liquid, svg("path.wall", { d: `M${x},${y}v${height}h${width}v${-height}` })];
  }
  return { boxes: [[x, y, x + width, y + height]], solid: true, draw };
}

export const stirrer = (x, top, bottom) => ({
  boxes: [[x - 8, top - 12, x + 8, bottom]],
  draw: () => svg("path.thin", { d: `M${x - 7},${top}v-12h14v12Z M${x},${top}V${bottom} m-16,-6v12l32,-12v12Z` }),
});

/** Tubes or a coil: a zigzag from left to right. */
export function coil(left, right, y, swing) {
  const turns = Math.round((right - left) / 16);
  const zigzag = Array.from({ length: turns }, (_, turn) => [left + ((turn + 0.5) * (right - left)) / turns, y + (turn % 2 ? swing : -swing)]);
  return { boxes: [], draw: () => svg("path.pipe", { d: path([[left, y], ...zigzag, [right, y]]) }) };
}

const fitting = (x, y, reach, shape) => ({
  boxes: [[x - reach, y - reach, x + reach, y + reach]],
  draw: () => svg("g", { transform: `translate(${x},${y})` }, shape()),
});

/** A tag that moves a valve or a pump is drawn over it. */
export const valve = (x, y) => fitting(x, y, 9, () => svg("path.vessel", { d: "M-14,-8V8L14,-8V8Z" }));
export const pump = (x, y) =>
  fitting(x, y, 14, () => [svg("path.vessel", { d: "M-8,10L-13,17H13L8,10Z" }), svg("circle.vessel", { r: 13 }), svg("path.thin", { d: "M-5,-7L9,0L-5,7Z" })]);

/** A piece that is there only while `holds` is true of one of the twin's variables. */
export function when(variable, holds, part) {
  function draw(twin) {
    const group = svg("g", { hidden: true }, part.draw(twin));
    return bind(group, [`${twin.name}.${variable}`], ({ value }) => group.toggleAttribute("hidden", !holds(value)));
  }
  return { ...part, draw };
}
