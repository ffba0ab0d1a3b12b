// Tables that show a few rows at a time, and sort by any column.
//
// A table has a row for each of its items, such as nodes or edges. A column has a `title` and two
// functions of an item: `value` is what it sorts by, and `cell` lists what it shows. A `sort` has
// the title of a `column`, and `isDescending`. If the first column `hasNotes`, which may be long,
// page.css lets them run under the whole row.
import { isKnownCheat, nameOf, network, otherSubject } from "./data.js";
import { button, element, faint, remark } from "./dom.js";
import { amountText, verdictText, withCommas } from "./figures.js";
import { chooseSubject } from "./state.js";

// A short table shows this many rows at a time.
export const SHORT_TABLE_ROWS = 12;

// It puts "u2" before "u10".
const nameCollator = new Intl.Collator(undefined, { numeric: true });
// For the id of each short table: the sort that the reader chose last.
const chosenSorts = new Map();

/** A subject's name, after a dot in the colour of its verdict. A click opens the subject. */
export function subjectButton(view, subject, text = nameOf(subject)) {
  const dot = element("i", {});
  dot.style.background = view.color[subject];
  return button("node", () => chooseSubject(subject), dot, text);
}

/** Which of a node's two verdicts this is; null if it has only one. */
export function roleInWords(subject) {
  if (otherSubject(subject) === null) return null;
  return network.isThing[subject] ? "as a thing" : "as a witness";
}

/** What a table notes beside a subject's name. */
function marksOf(view, subject) {
  const marks = [];
  if (roleInWords(subject) !== null) marks.push(roleInWords(subject));
  if (isKnownCheat(view, subject)) marks.push("a known cheat");
  return marks.join(", ");
}

/** A column of numbers. By default they are shown as amounts of evidence. */
export function figureColumn(title, value, toText = amountText) {
  return { title, value, cell: (item) => [toText(value(item))] };
}

/** A column with one figure of the verdict on each item's subject. `key` is as in `verdictText`. */
export function verdictColumn(title, view, key, subjectOfItem) {
  return {
    title,
    value: (item) => view[key][subjectOfItem(item)],
    cell: (item) => [verdictText(view, key, subjectOfItem(item))],
  };
}

/** A column of subjects to click on. Under each name stands its `noteOf`, or else its marks. */
export function nodeColumn(title, view, subjectOfItem, noteOf) {
  return {
    title,
    isText: true,
    hasNotes: noteOf !== undefined,
    value: (item) => nameOf(subjectOfItem(item)),
    cell(item) {
      const subject = subjectOfItem(item);
      const note = noteOf ? noteOf(item) : marksOf(view, subject);
      const parts = [subjectButton(view, subject)];
      if (note !== "") parts.push(faint(note));
      return parts;
    },
  };
}

/** The `subjectOfItem` of a table whose items are subjects. */
export function itself(subject) {
  return subject;
}

/** A sorted copy of the items. Those that tie keep their order. */
export function sortedItems(items, columns, sort) {
  const { value, isText } = columns.find((column) => column.title === sort.column);
  const direction = sort.isDescending ? -1 : 1;
  return [...items].sort((first, second) => {
    if (isText) return direction * nameCollator.compare(value(first), value(second));
    return direction * (value(first) - value(second));
  });
}

/** The row of one item. */
function tableRow(columns, item) {
  const cells = columns.map((column) => element("td", {}, ...column.cell(item)));
  return element("tr", {}, ...cells);
}

/** The heading of the column at a position. A click on it asks `onSort` for another order. */
function columnHeading(tableId, title, position, { sort, onSort }) {
  // At the first click, the first column runs upwards and the others downwards.
  let nextIsDescending = position > 0;
  let ariaSort = null;
  if (sort?.column === title) {
    nextIsDescending = !sort.isDescending;
    ariaSort = sort.isDescending ? "descending" : "ascending";
  }
  const sortButton = button("sort", null, title);
  sortButton.onclick = () => {
    onSort({ column: title, isDescending: nextIsDescending });
    // The table has been drawn again, so the focus goes to this button's successor.
    const successors = document.querySelectorAll(`#${tableId} .sort`);
    successors[position].focus({ preventScroll: true });
  };
  return element("th", { ariaSort }, sortButton);
}

/**
 * A table, with a button that shows `rowsPerStep` more rows.
 *
 * The items are in the order `sort` already. `onSort` is called with the sort that the reader
 * asks for, and `onRow`, if given, with each new row and its item. It starts with `leastRows`
 * rows, if that is more than one step.
 */
export function longTable(id, columns, items, { rowsPerStep, leastRows = 0, sort, onSort, onRow }) {
  const body = element("tbody", {});
  const moreButton = button("more", null);

  /** Adds the next rows, and returns the first of them. */
  function addRows() {
    const start = body.rows.length;
    for (const item of items.slice(start, start + rowsPerStep)) {
      const row = tableRow(columns, item);
      onRow?.(row, item);
      body.append(row);
    }
    const leftCount = items.length - body.rows.length;
    moreButton.textContent = `Show more (${withCommas(leftCount)} left)`;
    moreButton.hidden = leftCount === 0;
    return body.rows[start];
  }

  do {
    addRows();
  } while (body.rows.length < Math.min(leastRows, items.length));
  moreButton.onclick = () => {
    const firstNewRow = addRows();
    firstNewRow.querySelector("button")?.focus();
  };
  const headings = columns.map((column, position) =>
    columnHeading(id, column.title, position, { sort, onSort }),
  );
  const head = element("thead", {}, element("tr", {}, ...headings));
  const table = element("table", { id }, head, body);
  table.classList.toggle("with-notes", Boolean(columns[0].hasNotes));
  table.style.setProperty("--figure-count", columns.length - 1);
  return element("div", {}, table, moreButton);
}

/** A table that sorts itself, and keeps that order for another rule or node. */
export function shortTable(id, columns, items, onRow) {
  const sort = chosenSorts.get(id);
  const inOrder = sort ? sortedItems(items, columns, sort) : items;
  const table = longTable(id, columns, inOrder, {
    rowsPerStep: SHORT_TABLE_ROWS,
    sort,
    onRow,
    onSort(newSort) {
      chosenSorts.set(id, newSort);
      table.replaceWith(shortTable(id, columns, items, onRow));
    },
  });
  return table;
}

/** A heading, a short table, and how many of the `total` the page does not hold. */
export function tableOfSome({ title, total, id, columns, items }) {
  const parts = [element("h3", {}, `${title}: ${withCommas(total)}`)];
  if (items.length > 0) parts.push(shortTable(id, columns, items));

  const absentCount = total - items.length;
  if (absentCount > 0) {
    let absent = withCommas(absentCount);
    if (items.length > 0) absent += " more";
    const verb = absentCount === 1 ? "is" : "are";
    parts.push(remark(`${absent} ${verb} not on this page.`));
  }
  return parts;
}

/** The columns of the good and the bad evidence that each edge reports. */
export function reportedColumns(goodTitle, badTitle) {
  return [
    figureColumn(goodTitle, (edge) => network.reportedP[edge]),
    figureColumn(badTitle, (edge) => network.reportedN[edge]),
  ];
}
