// The table of verdicts, narrowed by the search.
import { byId, longTable, nodeButton, row } from "./dom.js";

const folded = (text) => text.normalize("NFKC").toLowerCase().trim();

// The nodes that fit the search, in the chosen order; a name that is just it comes first.
export function matches(network, view) {
  const typed = byId("search").value;
  const wanted = folded(typed);
  const order = view[byId("order").value];
  if (!wanted) return order.filter((i) => i !== view.unjudged);
  network.folded ??= network.names.map(folded);
  const rank = (i) => (network.names[i] === typed) + (network.folded[i] === wanted);
  return order.filter((i) => network.folded[i].includes(wanted)).sort((a, b) => rank(b) - rank(a));
}

export function listVerdicts(network, view, choose) {
  const nodes = matches(network, view);
  const header = ["node", "expectation", "belief", "disbelief", "uncertainty"];
  const makeRow = (i) => {
    const figures = ["expectation", "b", "d", "u"].map((key) => view[key][i]);
    const made = row([nodeButton(network, view, i, choose), ...figures]);
    made.dataset.node = i;
    return made;
  };
  byId("count").textContent = nodes.length ? `${nodes.length} listed` : "No name fits the search.";
  byId("rows").replaceChildren(longTable("table", header, nodes, makeRow, 50));
}

export function markRow(node) {
  for (const line of byId("table").tBodies[0].rows) {
    if (line.dataset.node === String(node)) line.setAttribute("aria-current", "true");
    else line.removeAttribute("aria-current");
  }
}

// The arrow keys go from the search box through the rows.
export function stepThroughRows(event) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  const stops = [byId("search"), ...byId("table").querySelectorAll("button")];
  stops[stops.indexOf(event.target) + step]?.focus();
  event.preventDefault();
}
