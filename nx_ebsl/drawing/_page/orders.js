// The orders of the list of verdicts. The menu, the headings and the address all use these.

// Each under its name in the address. `column` is the title of the column that is sorted.
export const ORDERS = new Map([
  ["best", { text: "Best first", column: "expectation", isDescending: true }],
  ["worst", { text: "Worst first", column: "expectation", isDescending: false }],
  ["name", { text: "By name", column: "node", isDescending: false }],
  ["name-reversed", { text: "By name, reversed", column: "node", isDescending: true }],
]);
for (const column of ["belief", "disbelief", "uncertainty"]) {
  ORDERS.set(`most-${column}`, { text: `Most ${column} first`, column, isDescending: true });
  ORDERS.set(`least-${column}`, { text: `Least ${column} first`, column, isDescending: false });
}

/** The name of the order that sorts by this column, in this direction. */
export function nameOfOrder({ column, isDescending }) {
  return [...ORDERS.keys()].find((name) => {
    const order = ORDERS.get(name);
    return order.column === column && order.isDescending === isDescending;
  });
}
