// Building blocks of the page. Text only ever becomes a text node, never markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const faint = (text) => element("span", { className: "faint" }, text);

export function row(cells, tag = "td") {
  return element("tr", {}, ...cells.map((x) => element(tag, {}, ...[x].flat())));
}

export function nodeButton(network, view, node, choose) {
  const dot = element("i", {});
  dot.style.background = view.color[node];
  const properties = { type: "button", className: "node", onclick: () => choose(node) };
  return element("button", properties, dot, network.names[node]);
}

// A table of the first few items, with a button that brings the next ones.
export function longTable(id, header, items, makeRow, step) {
  const body = element("tbody", {});
  const more = element("button", { type: "button", className: "more" });
  const extend = () => {
    const start = body.rows.length;
    body.append(...items.slice(start, start + step).map(makeRow));
    more.textContent = `Show more (${items.length - body.rows.length} left)`;
    more.hidden = body.rows.length === items.length;
    return body.rows[start];
  };
  more.onclick = () => extend().querySelector("button")?.focus();
  extend();
  const head = element("thead", {}, row(header, "th"));
  return element("div", {}, element("table", { id }, head, body), more);
}
