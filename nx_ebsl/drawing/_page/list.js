// The list of verdicts, in the state's order and narrowed by its search.
import { network } from "./data.js";
import { byId, faint, option } from "./dom.js";
import { withCommas } from "./figures.js";
import { nameOfOrder, ORDERS } from "./orders.js";
import { changeState, state } from "./state.js";
import { itself, longTable, nodeButton, nodeColumn, sortedItems, verdictColumn } from "./table.js";

// The list shows this many rows at a time.
const LIST_ROWS = 50;
const ACCENTS = /[\u0300-\u036f]/g;
// Letters that Unicode does not split into a plain letter and an accent.
const PLAIN_LETTERS = { ø: "o", ł: "l", đ: "d", ı: "i", ß: "ss", æ: "ae", œ: "oe", ς: "σ" };
const SPECIAL_LETTERS = new RegExp(`[${Object.keys(PLAIN_LETTERS).join("")}]`, "g");

/** A text as the search compares it: in lower case, and with no accents. */
function searchForm(text) {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(ACCENTS, "")
    .replace(SPECIAL_LETTERS, (letter) => PLAIN_LETTERS[letter])
    .trim();
}

const searchNames = network.names.map(searchForm);

/** The columns of the list. orders.js knows them by their titles. */
function listColumns(view) {
  return [
    nodeColumn("node", view, itself),
    verdictColumn("expectation", view, "expectation", itself),
    verdictColumn("belief", view, "b", itself),
    verdictColumn("disbelief", view, "d", itself),
    verdictColumn("uncertainty", view, "u", itself),
  ];
}

/** Those of the nodes that fit the search. With no search, those that have a verdict. */
function matchingNodes(view, nodes) {
  const wanted = searchForm(state.search);
  if (wanted === "") return nodes.filter((node) => node !== view.unjudged);
  return nodes.filter((node) => searchNames[node].includes(wanted));
}

/** The nodes of the list, in its order. */
function listedNodes(view) {
  // Python has ranked the expectations before it rounded them.
  if (state.order === "worst") return matchingNodes(view, view.worst);
  const bestFirst = matchingNodes(view, view.best);
  if (state.order === "best") return bestFirst;
  return sortedItems(bestFirst, listColumns(view), ORDERS.get(state.order));
}

/** The node whose whole name was typed, or null. The same case and accents come first. */
function exactMatch(nodes) {
  const wanted = searchForm(state.search);
  if (wanted === "") return null;
  const alike = nodes.filter((node) => searchNames[node] === wanted);
  if (alike.length === 0) return null;
  const identical = alike.find((node) => network.names[node] === state.search);
  return identical ?? alike[0];
}

/** The node that Enter opens, or null. */
export function bestMatch(view) {
  const nodes = listedNodes(view);
  if (nodes.length === 0) return null;
  return exactMatch(nodes) ?? nodes[0];
}

/** Marks a row of the list if its node is the chosen one, and else takes the mark off. */
function markIfChosen(row) {
  const isChosen = Number(row.dataset.node) === state.node;
  row.ariaCurrent = isChosen ? "true" : null;
}

/** Moves the mark to the row of the chosen node. */
export function markChosenRow() {
  for (const row of byId("table").tBodies[0].rows) {
    markIfChosen(row);
  }
}

/** Offers the exact match above the list. The order may put it far down, among longer names. */
function drawExactMatch(view, nodes) {
  const match = exactMatch(nodes);
  const isOffered = match !== null && match !== nodes[0];
  const offer = byId("exact");
  offer.hidden = !isOffered;
  offer.replaceChildren();
  if (isOffered) offer.append(faint("With just this name: "), nodeButton(view, match));
}

/** Draws the list, with its order and its count. */
export function drawList(view) {
  const nodes = listedNodes(view);
  const table = longTable("table", listColumns(view), nodes, {
    rowsPerStep: LIST_ROWS,
    sort: ORDERS.get(state.order),
    onSort: (sort) => changeState({ order: nameOfOrder(sort) }),
    onRow(row, node) {
      row.dataset.node = node;
      markIfChosen(row);
    },
  });
  byId("rows").replaceChildren(table);
  byId("order").value = state.order;
  if (nodes.length > 0) {
    byId("count").textContent = `${withCommas(nodes.length)} listed`;
  } else {
    byId("count").textContent = "No name fits the search.";
  }
  drawExactMatch(view, nodes);
}

/** Fills the menu of orders, and has it change the state. */
function setUpOrderMenu() {
  for (const [name, order] of ORDERS) {
    byId("order").append(option(name, order.text));
  }
  byId("order").onchange = (event) => changeState({ order: event.target.value });
}

setUpOrderMenu();
