// Signal lines: the cheapest way over a grid, around the symbols, with few bends and few crossings.

import { GRID, SIDES, legs } from "./geometry.js";

const STEPS = Object.values(SIDES);
const BEND = 6;
const CROSSING = 5; // paid for each cell that is shared, so lines may cross but do not run on one another
const SOLID = 255;

export class Router {
  constructor(bounds) {
    this.left = Math.floor(bounds[0] / GRID);
    this.top = Math.floor(bounds[1] / GRID);
    this.columns = Math.ceil(bounds[2] / GRID) - this.left + 1;
    this.rows = Math.ceil(bounds[3] / GRID) - this.top + 1;
    this.tolls = new Uint8Array(this.columns * this.rows);
  }

  block(box) {
    this.#charge(box, SOLID);
  }

  occupy(box) {
    this.#charge(box, CROSSING);
  }

  /** The corners of a line from one of the ports `from` to one of `to`. A port is {at, side}. */
  connect(from, to) {
    const outside = ({ at, side }) => this.#cell(at[0] + GRID * SIDES[side][0], at[1] + GRID * SIDES[side][1]);
    const goals = new Map(to.map((port) => [outside(port), port]));
    const seen = new Uint8Array(4 * this.tolls.length);
    const byCost = [];
    const offer = (cost, state) => (byCost[cost] ??= []).push(state);
    for (const port of from) {
      const cell = outside(port);
      offer(4 * this.tolls[cell], { cell, heading: STEPS.indexOf(SIDES[port.side]), port });
    }
    for (let cost = 0; cost < byCost.length; cost++) {
      for (const state of byCost[cost] ?? []) {
        const { cell, heading } = state;
        if (state.end) return this.#corners(state);
        if (seen[4 * cell + heading]) continue;
        seen[4 * cell + heading] = 1;
        if (goals.has(cell)) {
          const end = goals.get(cell);
          const straight = STEPS[(heading + 2) % 4] === SIDES[end.side];
          offer(cost + 1 + (straight ? 0 : 2 * BEND) + 3 * this.tolls[cell], { ...state, end });
        }
        STEPS.forEach(([dx, dy], turn) => {
          const [column, row] = [(cell % this.columns) + dx, Math.floor(cell / this.columns) + dy];
          const next = row * this.columns + column;
          if (column < 0 || column >= this.columns || row < 0 || row >= this.rows || seen[4 * next + turn]) return;
          offer(cost + 1 + this.tolls[next] + (turn === heading ? 0 : BEND), { cell: next, heading: turn, before: state });
        });
      }
    }
  }

  #corners(last) {
    const points = [last.end.at];
    for (let state = last; state; state = state.before) {
      points.unshift([GRID * (this.left + (state.cell % this.columns)), GRID * (this.top + Math.floor(state.cell / this.columns))]);
      if (state.port) points.unshift(state.port.at);
    }
    const straight = (point, before, after) => before && after && [0, 1].some((axis) => before[axis] === after[axis]);
    const corners = points.filter((point, index) => !straight(point, points[index - 1], points[index + 1]));
    for (const leg of legs(corners)) this.occupy(leg);
    return corners;
  }

  #cell(x, y) {
    return (Math.round(y / GRID) - this.top) * this.columns + Math.round(x / GRID) - this.left;
  }

  #charge([left, top, right, bottom], toll) {
    for (let y = Math.ceil(top / GRID) * GRID; y <= bottom; y += GRID) {
      for (let x = Math.ceil(left / GRID) * GRID; x <= right; x += GRID) {
        const cell = this.#cell(x, y);
        this.tolls[cell] = Math.max(this.tolls[cell], toll);
      }
    }
  }
}
