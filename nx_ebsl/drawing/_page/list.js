// The list of verdicts, in the state's order and narrowed by its search.
import { nameOf, network, nodeOf } from "./data.js";
import { byId, faint, option } from "./dom.js";
import { withCommas } from "./figures.js";
import { nameOfOrder, ORDERS } from "./orders.js";
import { changeState, state } from "./state.js";
import {
  itself,
  longTable,
  nodeColumn,
  sortedItems,
  subjectButton,
  verdictColumn,
} from "./table.js";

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
// What the list holds now.
let listed = { view: null, subjects: [] };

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

/** The name of a subject, as the search compares it. */
function searchNameOf(subject) {
  return searchNames[nodeOf(subject)];
}

/** Those of the subjects that fit the search. With no search, those that have a verdict. */
function matchingSubjects(view, subjects) {
  const wanted = searchForm(state.search);
  if (wanted === "") return subjects.filter((subject) => subject !== view.unjudged);
  return subjects.filter((subject) => searchNameOf(subject).includes(wanted));
}

/** The subjects of the list, in its order. */
function listedSubjects(view) {
  // Python has ranked the expectations before it rounded them.
  if (state.order === "worst") return matchingSubjects(view, view.worst);
  const bestFirst = matchingSubjects(view, view.best);
  if (state.order === "best") return bestFirst;
  return sortedItems(bestFirst, listColumns(view), ORDERS.get(state.order));
}

/** The node whose whole name was typed, or null. The same case and accents come first. */
function exactMatch(subjects) {
  const wanted = searchForm(state.search);
  if (wanted === "") return null;
  const alike = subjects.filter((subject) => searchNameOf(subject) === wanted);
  if (alike.length === 0) return null;
  const identical = alike.find((subject) => nameOf(subject) === state.search);
  return nodeOf(identical ?? alike[0]);
}

/** The subject that Enter opens, or null. */
export function bestMatch(view) {
  const subjects = listedSubjects(view);
  if (subjects.length === 0) return null;
  return exactMatch(subjects) ?? subjects[0];
}

/** Marks a row of the list if its subject is the chosen one, and else takes the mark off. */
function markIfChosen(row) {
  const isChosen = Number(row.dataset.subject) === state.subject;
  row.ariaCurrent = isChosen ? "true" : null;
}

/** The rows that the list shows now. */
function shownRows() {
  return byId("table")?.tBodies[0].rows ?? [];
}

/** Moves the mark to the row of the chosen subject. */
export function markChosenRow() {
  for (const row of shownRows()) {
    markIfChosen(row);
  }
}

/** Offers the exact match above the list. The order may put it far down, among longer names. */
function drawExactMatch(view, subjects) {
  const match = exactMatch(subjects);
  const isOffered = match !== null && match !== nodeOf(subjects[0]);
  const offer = byId("exact");
  offer.hidden = !isOffered;
  offer.replaceChildren();
  if (isOffered) offer.append(faint("With just this name: "), subjectButton(view, match));
}

/** Draws the table of what is `listed`, with at least so many rows. */
function drawRows(leastRows) {
  const table = longTable("table", listColumns(listed.view), listed.subjects, {
    rowsPerStep: LIST_ROWS,
    leastRows,
    sort: ORDERS.get(state.order),
    onSort: (sort) => changeState({ order: nameOfOrder(sort) }),
    onRow(row, subject) {
      row.dataset.subject = subject;
      markIfChosen(row);
    },
  });
  byId("rows").replaceChildren(table);
}

/** The button in a subject's row, which this shows if need be. Null if it is not listed. */
export function revealRowOf(subject) {
  const position = listed.subjects.indexOf(subject);
  if (position === -1) return null;
  if (position >= shownRows().length) drawRows(position + 1);
  return shownRows()[position].querySelector("button");
}

/** Draws the list, with its order and its count. */
export function drawList(view) {
  const subjects = listedSubjects(view);
  listed = { view, subjects };
  drawRows(0);
  byId("order").value = state.order;
  if (subjects.length > 0) {
    byId("count").textContent = `${withCommas(subjects.length)} listed`;
  } else {
    byId("count").textContent = "No name fits the search.";
  }
  drawExactMatch(view, subjects);
}

/** Fills the menu of orders, and has it change the state. */
function setUpOrderMenu() {
  for (const [name, order] of ORDERS) {
    byId("order").append(option(name, order.text));
  }
  byId("order").onchange = (event) => changeState({ order: event.target.value });
}

setUpOrderMenu();
