// The list of verdicts, in the state's order and narrowed by its search.
import { network } from "./data.js";
import { byId, faint, option } from "./dom.js";
import { counted } from "./figures.js";
import { nameOfOrder, ORDERS } from "./orders.js";
import { change, state } from "./state.js";
import { figureColumn, longTable, nodeButton, nodeColumn, sorted } from "./table.js";

// Letters whose stroke is no accent to Unicode.
const LETTERS = { ø: "o", ł: "l", đ: "d", ı: "i", ß: "ss", æ: "ae", œ: "oe", ς: "σ" };

const folded = (text) =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/[øłđıßæœς]/g, (letter) => LETTERS[letter])
    .trim();

const foldedNames = network.names.map(folded);

const verdictColumns = (view) => [
  nodeColumn("node", view, (i) => i),
  figureColumn("expectation", (i) => view.expectation[i], String),
  figureColumn("belief", (i) => view.b[i], String),
  figureColumn("disbelief", (i) => view.d[i], String),
  figureColumn("uncertainty", (i) => view.u[i], String),
];

function listed(view) {
  const wanted = folded(state.search);
  const fits = (i) => (wanted ? foldedNames[i].includes(wanted) : i !== view.unjudged);
  // Python has ranked the expectations before it rounded them.
  if (state.order === "best" || state.order === "worst") return view[state.order].filter(fits);
  return sorted(view.best.filter(fits), verdictColumns(view), ORDERS.get(state.order));
}

// The node whose whole name was typed, if any.
function named(nodes) {
  const wanted = folded(state.search);
  const alike = nodes.filter((i) => wanted && foldedNames[i] === wanted);
  return alike.find((i) => network.names[i] === state.search) ?? alike[0];
}

// The node that Enter opens, if any.
export function bestMatch(view) {
  const nodes = listed(view);
  return named(nodes) ?? nodes[0];
}

function markIfChosen(line) {
  line.ariaCurrent = line.dataset.node === String(state.node) ? "true" : null;
}

export function markRow() {
  for (const line of byId("table").tBodies[0].rows) markIfChosen(line);
}

export function drawList(view) {
  const nodes = listed(view);
  const table = longTable("table", verdictColumns(view), nodes, {
    step: 50,
    sort: ORDERS.get(state.order),
    onSort: (sort) => change({ order: nameOfOrder(sort) }),
    onRow(line, node) {
      line.dataset.node = node;
      markIfChosen(line);
    },
  });
  byId("rows").replaceChildren(table);
  byId("order").value = state.order;
  byId("count").textContent = nodes.length
    ? `${counted(nodes.length)} listed`
    : "No name fits the search.";
  // The order may put it far down, among longer names.
  const exact = named(nodes) ?? nodes[0];
  byId("exact").hidden = exact === nodes[0];
  byId("exact").replaceChildren(
    ...(exact === nodes[0] ? [] : [faint("With just this name: "), nodeButton(view, exact)]),
  );
}

byId("order").append(...[...ORDERS].map(([name, { text }]) => option([name, text])));
byId("order").onchange = ({ target }) => change({ order: target.value });
