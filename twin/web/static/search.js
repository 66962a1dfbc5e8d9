// A box that finds things by name or description, from the keyboard.

import { h, replace } from "./dom.js";

const MOST_FOUND = 10;
let boxes = 0;

const folded = (text) => text.toLowerCase().replace(/[-_\s]/g, "");

/** `items` are {name, description}. "fic101" finds FIC-101. */
export function finder(label, items, choose) {
  const id = `found-${boxes++}`;
  const list = h("ul", { id, role: "listbox", "aria-label": label, hidden: true });
  const input = h("input", { type: "search", role: "combobox", placeholder: label, "aria-label": label, "aria-controls": id, "aria-expanded": "false", autocomplete: "off" });
  let [found, current] = [[], 0];

  function show() {
    const option = (item, index) =>
      h("li", { id: `${id}-${index}`, role: "option", "aria-selected": String(index === current), onmousedown: () => pick(item) }, h("b", item.name), h("span", item.description));
    replace(list, found.length ? found.map(option) : h("li", "Nothing matches"));
    list.hidden = !input.value;
    input.setAttribute("aria-expanded", !list.hidden);
    input.setAttribute("aria-activedescendant", `${id}-${current}`);
  }
  function search() {
    const wanted = folded(input.value);
    const named = items.filter((item) => folded(item.name).includes(wanted)).sort((a, b) => a.name.length - b.name.length);
    const described = named.length < MOST_FOUND ? items.filter((item) => folded(item.description).includes(wanted)) : [];
    [found, current] = [wanted ? [...new Set([...named, ...described])].slice(0, MOST_FOUND) : [], 0];
    show();
  }
  function clear() {
    input.value = "";
    search();
  }
  function pick(item) {
    clear();
    choose(item);
  }
  input.addEventListener("input", search);
  input.addEventListener("blur", clear);
  input.addEventListener("keydown", (event) => {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Enter" && found.length) pick(found[current]);
    if (!move || !found.length) return;
    event.preventDefault();
    current = (current + move + found.length) % found.length;
    show();
  });
  return h("div.finder", input, list);
}
