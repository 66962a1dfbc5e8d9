// The alarm list.

import { acknowledgeButton, act, alarmKey } from "../alarms.js";
import { ENGINEER, OPERATOR, action } from "../controls.js";
import { card, h, note, reconcile, setText, table } from "../dom.js";
import { moment, number } from "../format.js";
import { follow } from "../live.js";
import { PRIORITIES, prioritySign, tagLink } from "../widgets.js";

const SHELF_TIMES = { "15 min": 900, "1 h": 3600, "8 h": 28800, "Until it clears": null };

export function alarmsView() {
  const [current, aside, summary] = [h("tbody.stacked"), h("tbody.stacked"), note()];
  const comment = h("input", { maxlength: 200, autocomplete: "off", placeholder: "Optional" });
  const shelfTime = h("select", Object.keys(SHELF_TIMES).map((label) => h("option", label)));
  let waiting = [];

  function takeComment() {
    const text = comment.value;
    comment.value = "";
    return text;
  }
  const shelve = (alarm) => act("shelve", [alarm], { seconds: SHELF_TIMES[shelfTime.value] }, `${alarm.name} shelved`);
  const acknowledgeAll = () => act("acknowledge", waiting, { comment: takeComment() }, `${waiting.length} acknowledged`);
  function restore(alarm) {
    if (alarm.hidden_by === "disabled") return action("Enable", ENGINEER, () => act("enable", [alarm], {}, `${alarm.name} enabled`));
    return alarm.hidden_by === "shelved" && action("Unshelve", OPERATOR, () => act("unshelve", [alarm], {}, `${alarm.name} unshelved`));
  }
  const currentRow = (alarm) =>
    row(alarm, stateOf(alarm), [acknowledgeButton(alarm, takeComment), alarm.active && action("Shelve", OPERATOR, () => shelve(alarm))]);

  const headings = ["Priority", "Raised", "Tag", "Alarm", ">Value", "State", "Actions"];
  const asideCard = card("Shelved, suppressed or disabled", table(headings, aside));
  const tools = h("div.row", action("Acknowledge all shown", OPERATOR, acknowledgeAll, () => waiting.length), h("label", "Comment", comment), h("label", "Shelve for", shelfTime));
  const list = h("section.card", tools, table(headings, current), summary);
  follow(list, "alarms", () => ({ tags: [] }), ({ alarms, hidden, more }) => {
    waiting = alarms.filter((alarm) => !alarm.acknowledged);
    reconcile(current, alarms, alarmKey, currentRow);
    reconcile(aside, hidden, alarmKey, (alarm) => row(alarm, hiddenState(alarm), restore(alarm)));
    asideCard.hidden = !hidden.length;
    setText(summary, more ? `${more} less urgent alarms are not shown.` : alarms.length ? "" : "No alarm is active or waiting to be acknowledged.");
  });
  asideCard.hidden = true;
  return [h("h1", "Alarms"), list, asideCard];
}

const stateOf = (alarm) => `${alarm.active ? "Active" : "Cleared"}, ${alarm.acknowledged ? "acknowledged" : "not acknowledged"}`;

function hiddenState(alarm) {
  if (alarm.hidden_by === "disabled") return "Disabled";
  if (alarm.hidden_by === "suppressed") return `${alarm.active ? "Active, suppressed" : "Suppressed"} by ${alarm.suppressed_by}`;
  return alarm.shelved_until ? `Shelved until ${moment(alarm.shelved_until)}` : "Shelved until it clears";
}

function row(alarm, state, buttons) {
  return h(
    `tr.${alarm.acknowledged ? "" : "unacknowledged"}`,
    h("td.tight", prioritySign(alarm), " ", PRIORITIES[alarm.priority]),
    h("td.tight", alarm.raised_at ? moment(alarm.raised_at) : ""),
    h("td.tight", alarm.served ? tagLink(alarm.source) : alarm.source),
    h("td.prose", alarm.message, alarm.comment && h("small", `${alarm.user}: ${alarm.comment}`)),
    h("td.number", alarm.value != null && [number(alarm.value), " ", h("span.unit", alarm.unit)]),
    h("td", state),
    h("td.tight", buttons),
  );
}
