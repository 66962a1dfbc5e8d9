// The simulation's controls, and the server's own parts.

import { describe } from "../api.js";
import { ENGINEER, action, call, choice, entry, guarded, pointList } from "../controls.js";
import { card, h, note, paged, reconcile, replace } from "../dom.js";
import { faultForm, faultList } from "../faults.js";
import { follow, status } from "../live.js";
import { isTwin, plant } from "../plant.js";
import { finder } from "../search.js";
import { tagLink } from "../widgets.js";

const SPEED = { name: "Simulation.Speed", role: ENGINEER, unit: "×", use: "setting" };
const STEPS = { "1 s": 1, "10 s": 10, "1 min": 60, "10 min": 600 };

export const pause = () => call("Simulation.Pause", [], "Plant time is paused");
export const resume = () => call("Simulation.Resume", [], "Plant time runs");

export async function simulationView() {
  const twins = [...plant.items.values()].filter(isTwin);
  const scan = card("Scan", pointList((await describe("Scan")).points, { explained: true }));
  const cards = plant.real_outputs
    ? card("Plant time", note("This plant has real outputs, so it cannot be paused, stepped, sped up, restored or given faults."))
    : [clock(), await faults(), snapshots()];
  return [
    h("h1", "Simulation"),
    h("div.grid.wide", cards, listCard("Twins", twins, "Open one to write its parameters and disturbances."), listCard("Devices and workers", plant.parts), scan),
  ];
}

function listCard(title, items, hint) {
  const list = h("div.points");
  const pager = paged(list, items, 12, (item) => h("div.point", tagLink(item.name), h("span.name", item.description)));
  return items.length > 0 && card(title, hint && note(hint), list, pager);
}

function clock() {
  const steps = Object.entries(STEPS).map(([label, seconds]) => action(label, ENGINEER, () => call("Simulation.Step", [seconds], `Stepped ${label}`)));
  const line = (name, ...controls) => h("div.point", h("span.name", name), h("span.row", controls));
  return card(
    "Plant time",
    line("Clock", action("Pause", ENGINEER, pause, () => !status.paused), action("Resume", ENGINEER, resume, () => status.paused)),
    line("Speed", choice(SPEED, [1, 5, 20, 100].map((speed) => [speed, `${speed}`])), entry(SPEED)),
    line("Pause and step", steps),
  );
}

async function faults() {
  const form = h("div");
  const instruments = [...plant.items.values()].filter((item) => item.takes_faults);
  async function choose({ name }) {
    const block = await describe(name === "Server" ? "Simulation" : name);
    const host = [block, ...block.children].find((one) => one.faults.length);
    replace(form, h("h3", name), faultForm(name, host.faults));
  }
  const targets = [...instruments, { name: "Server", description: "The OPC UA server" }];
  await choose(targets[0]);
  const clearAll = action("Clear all", ENGINEER, () => call("Simulation.ClearFaults", [], "All faults cleared"), () => status.faults.length);
  return card("Faults", h("div.row", finder("Choose an instrument", targets, choose), clearAll), form, faultList());
}

function snapshots() {
  const [name, list] = [h("input", { "aria-label": "Name of the snapshot", placeholder: "Name", required: true, autocomplete: "off" }), h("div.points")];
  function onsubmit(event) {
    event.preventDefault();
    call("Simulation.Snapshot", [name.value], `Saved as ${name.value}`);
  }
  const row = (saved) => h("div.point", saved, action("Restore", ENGINEER, () => call("Simulation.Restore", [saved], `Restored ${saved}`)));
  follow(list, "snapshots", () => ({}), ({ names }) => reconcile(list, names, String, row), () => 5000);
  return card("Snapshots", note("A snapshot holds the whole plant: twins, loops and plant time."), h("form.row", { onsubmit }, name, guarded(h("button", "Save"), ENGINEER)), list);
}
