// Numbers and names as text.

import { sharesOf } from "./opinion.js";

/** An amount or a weight, to so many digits. Large ones keep their whole part. */
export function amountText(amount, digits = 4) {
  if (amount === 0) {
    return "0";
  }
  if (amount < 1e-4 || amount >= 1e7) {
    return Number(amount.toPrecision(digits)).toExponential().replace("+", "");
  }
  if (amount >= 10 ** digits) {
    return amount.toFixed(0);
  }
  return String(Number(amount.toPrecision(digits)));
}

/** A share, which never passes for exactly 0 or 1 unless it is. */
export function shareText(share, decimals = 3) {
  const least = 10 ** -decimals;
  if (share > 0 && share < least / 2) {
    return `<${least.toFixed(decimals)}`;
  }
  if (share < 1 && share >= 1 - least / 2) {
    return `>${(1 - least).toFixed(decimals)}`;
  }
  return share.toFixed(decimals);
}

/** Evidence as "(p, n)". */
export function evidenceText({ p, n }) {
  return `(${amountText(p)},\u00a0${amountText(n)})`;
}

/** An opinion as "(b, d, u)". */
export function opinionText(evidence, c) {
  const { b, d, u } = sharesOf(evidence, c);
  return `(${[b, d, u].map((share) => amountText(share)).join(",\u00a0")})`;
}

/** How often an edge is counted, in a few characters. */
export function repeatText(count) {
  return count === Infinity ? "∞" : `${count}×`;
}

/** A name, cut short if it has more than so many characters. */
export function shortName(name, most = 16) {
  const characters = [...name];
  if (characters.length <= most) {
    return name;
  }
  return `${characters.slice(0, most - 1).join("")}…`;
}

/** Some items as "a, b and c". Of more than `most`, only the first are named. */
export function listText(items, most) {
  let named = items;
  if (items.length > most) {
    named = [...items.slice(0, most - 1), `${items.length - most + 1} others`];
  }
  if (named.length === 1) {
    return named[0];
  }
  return `${named.slice(0, -1).join(", ")} and ${named.at(-1)}`;
}

/** The number that somebody typed; NaN if it is none. "1,500" could be two, so is none. */
export function typedNumber(text) {
  const isNumber = /^\+?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?$/i.test(text.trim());
  return isNumber ? Number(text) : Number.NaN;
}
