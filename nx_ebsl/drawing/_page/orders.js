// The orders of the list of verdicts. The menu, the headings and the address all use these.

export const ORDERS = new Map([
  ["best", { text: "Best first", column: 1, down: true }],
  ["worst", { text: "Worst first", column: 1, down: false }],
  ["name", { text: "By name", column: 0, down: false }],
  ["name-reversed", { text: "By name, reversed", column: 0, down: true }],
  ...["belief", "disbelief", "uncertainty"].flatMap((word, i) => [
    [`most-${word}`, { text: `Most ${word} first`, column: 2 + i, down: true }],
    [`least-${word}`, { text: `Least ${word} first`, column: 2 + i, down: false }],
  ]),
]);

export const nameOfOrder = ({ column, down }) =>
  [...ORDERS].find(([, x]) => x.column === column && x.down === down)[0];
