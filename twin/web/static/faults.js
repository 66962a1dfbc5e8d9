// Injecting faults, and showing those that are active.

import { ENGINEER, action, call, guarded, typedNumber } from "./controls.js";
import { h, note, reconcile, setText } from "./dom.js";
import { number, words } from "./format.js";
import { bind, status } from "./live.js";

export function faultForm(tag, kinds) {
  const kind = h("select", { "aria-label": "Kind of fault" }, kinds.map((one) => h("option", { value: one.kind }, words(one.kind))));
  const [amount, unit, meaning] = [h("input.value", { "aria-label": "Size of the fault", autocomplete: "off" }), h("span.unit"), h("small")];
  const chosen = () => kinds[kind.selectedIndex];
  function explain() {
    amount.hidden = !chosen().meaning;
    setText(unit, chosen().unit ?? "");
    setText(meaning, chosen().meaning ? `The value is ${chosen().meaning}.` : "");
  }
  function onsubmit(event) {
    event.preventDefault();
    const value = amount.hidden || (!amount.value && !chosen().required) ? 0 : typedNumber(amount);
    if (value != null) call("Simulation.InjectFault", [tag, kind.value, value], `${words(kind.value)} injected into ${tag}`);
  }
  kind.addEventListener("change", explain);
  explain();
  return h("form.row", { onsubmit }, kind, amount, unit, guarded(h("button", "Inject"), ENGINEER), meaning);
}

/** The active faults of one tag, or of all. */
export function faultList(only) {
  const list = h("div.points.faults");
  const row = ([tag, kind, value]) =>
    h(
      "div.point",
      h("span", h("span.fault", "Fault"), ` ${only ? "" : `${tag}: `}${words(kind)} ${value ? number(value) : ""}`),
      action("Clear", ENGINEER, () => call("Simulation.ClearFault", [tag, kind], `${words(kind)} cleared from ${tag}`)),
    );
  const rest = () => status.fault_count - status.faults.length;
  const more = note();
  return [
    bind(list, [], () => reconcile(list, status.faults.filter(([tag]) => !only || tag === only), String, row)),
    !only && bind(more, [], () => setText(more, rest() > 0 ? `and ${rest()} more` : "")),
  ];
}
