// Boxes are [left, top, right, bottom], and points [x, y]. Whatever a line may join lies on the grid.

export const GRID = 10;
export const SIDES = { up: [0, -1], right: [1, 0], down: [0, 1], left: [-1, 0] };

export const moved = (numbers, [x, y]) => numbers.map((value, index) => value + (index % 2 ? y : x));
export const grown = (box, by) => [box[0] - by, box[1] - by, box[2] + by, box[3] + by];
export const overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
export const distance = (a, b) => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]);
export const path = (points) => `M${points.join("L")}`;

export const around = (boxes) => [0, 1, 2, 3].map((side) => Math[side < 2 ? "min" : "max"](...boxes.map((box) => box[side])));

/** The flat box of each leg of a line. */
export const legs = (points) => points.slice(1).map((to, index) => around([[...to, ...to], [...points[index], ...points[index]]]));
