// What is on every view: the top bar, the warning of a lost connection, and the menu.

import { ENGINEER, ROLES, action } from "./controls.js";
import { h, replace, setText } from "./dom.js";
import { count, elapsed, moment, number } from "./format.js";
import { bind, isLive, status } from "./live.js";
import { logOut, loginDialog } from "./login.js";
import { address } from "./place.js";
import { plant } from "./plant.js";
import { finder } from "./search.js";
import { areaSign } from "./views/overview.js";
import { pause, resume } from "./views/simulation.js";
import { prioritySign, showPriority, sourceSign } from "./widgets.js";

const MOST_AREAS_LISTED = 200;

function liveText(element, text) {
  return bind(element, [], () => status.user && setText(element, text()));
}

export function buildFrame(views) {
  const items = [...plant.items.values()];
  const areas = [...plant.areas.keys()].map((name) => ({ name, description: "Area" }));
  const find = ({ name, area }) => (location.hash = address({ view: "area", subject: area ?? name, tag: area ? name : "" }));
  const sources = new Set(items.filter((item) => "simulated" in item).map((item) => item.simulated));
  replace(
    document.querySelector("#top"),
    h("a.brand", { href: "#/" }, h("img", { src: "static/icon.svg", alt: "" }), "LoopTwin"),
    h("span.plant", plant.name),
    [...sources].map(sourceSign),
    finder("Find a tag  ( / )", [...items, ...areas], find),
    alarmSummary(),
    liveText(h("a.fault", { href: "#/simulation" }), () => (status.fault_count ? `${count(status.fault_count, "fault")} injected` : "")),
    !plant.real_outputs && clock(),
    user(),
  );
  const link = (place, ...content) => h("a", { href: address(place) }, content);
  replace(
    document.querySelector("#menu"),
    Object.entries(views).map(([view, { title }]) => title && link({ view }, title)),
    h("h2", "Areas"),
    areas.slice(0, MOST_AREAS_LISTED).map(({ name }) => link({ view: "area", subject: name }, h("span", name), areaSign(name))),
    areas.length > MOST_AREAS_LISTED && link({ view: "overview" }, `and ${areas.length - MOST_AREAS_LISTED} more`),
  );
  warnWhenStale(document.querySelector("#warning"));
}

function alarmSummary() {
  const sign = prioritySign(null);
  const text = () => {
    const { active, unacknowledged } = status.alarms;
    return active + unacknowledged ? `${active} active · ${unacknowledged} to acknowledge` : "No alarms";
  };
  bind(sign, [], () => showPriority(sign, status.alarms?.worst));
  return h("a.alarm-summary", { href: "#/alarms" }, sign, liveText(h("span"), text));
}

function clock() {
  const toggle = action("Pause", ENGINEER, () => (status.paused ? resume() : pause()));
  return h(
    "span.clock",
    h("span.unit", "Plant time"),
    liveText(h("span.value"), () => elapsed(status.time)),
    liveText(h("span.pace"), () => (status.paused ? "Paused" : status.speed === 1 ? "" : `${number(status.speed)}×`)),
    liveText(toggle, () => (status.paused ? "Resume" : "Pause")),
  );
}

function user() {
  const anonymous = () => status.user?.name === "anonymous";
  const button = h("button", { onclick: () => (anonymous() ? loginDialog() : logOut()) });
  return h(
    "span.user",
    liveText(h("span"), () => `${anonymous() ? "" : `${status.user.name}, `}${ROLES[status.user.role]}`),
    liveText(button, () => (anonymous() ? "Log in" : "Log out")),
  );
}

function warnWhenStale(warning) {
  let lastLive = Date.now() / 1000;
  bind(warning, [], () => {
    if (isLive()) lastLive = Date.now() / 1000;
    const cause = status.connected ? "The scan has stalled." : "Connection lost. Trying again.";
    document.body.classList.toggle("stale", !isLive());
    setText(warning, isLive() ? "" : `${cause} The values shown are from ${moment(lastLive)}.`);
  });
}
