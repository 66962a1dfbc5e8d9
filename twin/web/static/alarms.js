// Alarms and what an operator does about them, for the list and for faceplates.

import { OPERATOR, action, send } from "./controls.js";
import { h, reconcile } from "./dom.js";
import { follow } from "./live.js";
import { prioritySign } from "./widgets.js";

/** Rows are rebuilt only when this changes. */
export const alarmKey = (alarm) => JSON.stringify(alarm);

/** The event id says which occurrence the operator saw, so that a newer one is not acknowledged unseen. */
export const act = (verb, alarms, details, done) =>
  send("alarm", { verb, names: alarms.map((one) => one.name), event_ids: alarms.map((one) => one.event_id), ...details }, done);

export function acknowledgeButton(alarm, comment = () => "") {
  const acknowledge = () => act("acknowledge", [alarm], { comment: comment() }, `${alarm.name} acknowledged`);
  return !alarm.acknowledged && action("Acknowledge", OPERATOR, acknowledge);
}

export function alarmsOf(tags) {
  const list = h("div.alarms");
  const row = (alarm) =>
    h("div", prioritySign(alarm), h("span", alarm.message, alarm.hidden_by && ` (${alarm.hidden_by})`), acknowledgeButton(alarm));
  return follow(list, "alarms", () => ({ tags }), ({ alarms, hidden }) => reconcile(list, [...alarms, ...hidden], alarmKey, row));
}
