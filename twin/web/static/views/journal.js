// Who did what, and what the plant did.

import { h, note, reconcile, table } from "../dom.js";
import { moment, words } from "../format.js";
import { follow } from "../live.js";

const FILTERS = { Everything: [], "Writes and calls": ["write", "call"], Alarms: ["alarm"], System: ["system"] };

export function journalView() {
  const [body, filter] = [h("tbody.stacked"), h("select", Object.keys(FILTERS).map((label) => h("option", label)))];
  const row = (entry) =>
    h(
      "tr",
      h("td.tight", moment(entry.time)),
      h("td.tight", words(entry.kind)),
      h("td.tight", entry.source),
      h("td.prose", entry.message),
      h("td.tight", entry.user, entry.channel && h("span.unit", ` by ${entry.channel}`)),
    );
  follow(body, "journal", () => ({ kinds: FILTERS[filter.value] }), ({ entries }) => reconcile(body, entries, (entry) => String(entry.id), row));
  return [
    h("div.title", h("h1", "Journal"), note("The newest entries, from every way in."), h("label", "Show", filter)),
    h("section.card", table(["Time", "Kind", "Source", "What happened", "Who"], body)),
  ];
}
