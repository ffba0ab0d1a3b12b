// Tables that show a few rows at a time, and sort by any column.
import { network } from "./data.js";
import { button, element } from "./dom.js";
import { counted, plain } from "./figures.js";
import { choose } from "./state.js";

export function nodeButton(view, node) {
  const dot = element("i", {});
  dot.style.background = view.color[node];
  return button("node", () => choose(node), dot, network.names[node]);
}

// A column has a title, and gives each item a value to sort by and a cell to show.
export const figureColumn = (title, value, shown = plain) => ({
  title,
  value,
  cell: (item) => shown(value(item)),
});

export const nodeColumn = (title, view, nodeOf, under = () => []) => ({
  title,
  isText: true,
  value: (item) => network.names[nodeOf(item)],
  cell: (item) => [nodeButton(view, nodeOf(item)), under(item)].flat(),
});

const byName = new Intl.Collator(undefined, { numeric: true }).compare;

export function sorted(items, columns, { column, down }) {
  const { value } = columns[column];
  const compare = columns[column].isText ? byName : (a, b) => a - b;
  return [...items].sort((a, b) => (down ? -1 : 1) * compare(value(a), value(b)));
}

// `items` are in the order `sort` already. A click on a heading asks `onSort` for another.
export function longTable(id, columns, items, { step, sort, onSort, onRow }) {
  const body = element("tbody", {});
  function makeRow(item) {
    const cells = columns.map((x) => element("td", {}, ...[x.cell(item)].flat()));
    const made = element("tr", {}, ...cells);
    onRow?.(made, item);
    return made;
  }
  function extend() {
    const start = body.rows.length;
    body.append(...items.slice(start, start + step).map(makeRow));
    more.textContent = `Show more (${counted(items.length - body.rows.length)} left)`;
    more.hidden = body.rows.length === items.length;
    return body.rows[start];
  }
  const more = button("more", () => extend().querySelector("button")?.focus());
  const headings = columns.map(({ title }, column) => {
    const isSorted = sort?.column === column;
    function turn() {
      onSort({ column, down: isSorted ? !sort.down : column > 0 });
      document.querySelectorAll(`#${id} .sort`)[column].focus({ preventScroll: true });
    }
    const ariaSort = isSorted ? (sort.down ? "descending" : "ascending") : null;
    return element("th", { ariaSort }, button("sort", turn, title));
  });
  extend();
  const head = element("thead", {}, element("tr", {}, ...headings));
  return element("div", {}, element("table", { id }, head, body), more);
}

export const FIRST_ROWS = 12;
const sorts = new Map();

// A smaller table, which keeps its order when it is drawn again for another rule or node.
export function shortTable(id, columns, items, onRow) {
  function onSort(sort) {
    sorts.set(id, sort);
    made.replaceWith(shortTable(id, columns, items, onRow));
  }
  const sort = sorts.get(id);
  const inOrder = sort ? sorted(items, columns, sort) : items;
  const made = longTable(id, columns, inOrder, { step: FIRST_ROWS, sort, onSort, onRow });
  return made;
}
