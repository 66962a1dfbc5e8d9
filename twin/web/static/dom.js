// Elements are built only through these functions. They never parse markup, so users' text stays text.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

const present = (children) => children.flat(Infinity).filter((child) => child != null && child !== false && child !== "");

function make(create, selector, rest) {
  const [name, ...classes] = selector.split(".");
  const element = create(name);
  element.classList.add(...classes.filter(Boolean));
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  return fill(element, attributes, rest);
}

/** h("a.tag", {href}, "text", child, [children]) */
export const h = (selector, ...rest) => make((name) => document.createElement(name), selector, rest);
export const svg = (selector, ...rest) =>
  make((name) => document.createElementNS("http://www.w3.org/2000/svg", name), selector, rest);

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export const replace = (element, ...children) => element.replaceChildren(...present(children));

export const card = (title, ...body) => h("section.card", h("h2", title), body);
export const note = (...text) => h("p.note", text);

/** A heading that starts with ">" is of a column of numbers. */
export function table(headings, body) {
  const cells = headings.map((text) => h(text[0] === ">" ? "th.number" : "th", { scope: "col" }, text.replace(/^>/, "")));
  return h("div.scroller", h("table", h("thead", h("tr", cells)), body));
}

/** Bring a list into line with `items`. Rows that have not changed stay, so a click or the focus is not lost. */
export function reconcile(parent, items, keyOf, build) {
  const old = new Map([...parent.children].map((row) => [row.dataset.key, row]));
  const rows = items.map((item) => {
    const key = keyOf(item);
    const row = old.get(key) ?? build(item);
    old.delete(key);
    row.dataset.key = key;
    return row;
  });
  for (const row of old.values()) row.remove();
  rows.forEach((row, index) => parent.children[index] === row || parent.insertBefore(row, parent.children[index] ?? null));
}

/** Show a long list a page at a time, because only what is on the page is polled. */
export function paged(container, items, size, build, first = 0) {
  let page = Math.floor(first / size);
  const last = Math.ceil(items.length / size) - 1;
  const place = h("span");
  const turn = (by) => () => {
    page = (page + by + last + 1) % (last + 1);
    show();
  };
  function show() {
    replace(container, items.slice(page * size, (page + 1) * size).map(build));
    setText(place, `${page * size + 1}–${Math.min((page + 1) * size, items.length)} of ${items.length}`);
  }
  show();
  return last > 0 && h("div.pager", h("button", { onclick: turn(-1) }, "Previous"), place, h("button", { onclick: turn(1) }, "Next"));
}
