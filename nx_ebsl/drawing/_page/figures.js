// Numbers for a reader who does not program, and so with no exponents.
import { isBlocked, network } from "./data.js";

const SMALLEST_AMOUNT = 0.001;
// From here on an amount has commas, and no decimals.
const HUGE_AMOUNT = 1e9;
// A number such as 1.5e-07 that stands alone in a sentence, with any "only" before it.
const AMOUNT_WITH_EXPONENT = /(only )?(?<![\w.])(\d(?:\.\d+)?e[-+]\d+)(?!\w)/g;

const idsOfNodes = new Set(network.ids);

/** A number with commas between the thousands. */
export function withCommas(number) {
  return number.toLocaleString("en");
}

/** A count with its noun, such as "1 node" or "2,000 nodes". */
export function countOf(count, noun) {
  if (count === 1) return `1 ${noun}`;
  return `${withCommas(count)} ${noun}s`;
}

/** Some names out of `count`, such as "ann, bo and 3 more". */
export function someNames(names, count) {
  const listed = names.join(", ");
  if (count === names.length) return listed;
  return `${listed} and ${withCommas(count - names.length)} more`;
}

/** An amount of evidence, given as a number or as Python wrote it. */
export function amountText(amount) {
  const value = Number(amount);
  if (value > 0 && value < SMALLEST_AMOUNT) return `<${SMALLEST_AMOUNT}`;
  if (value < HUGE_AMOUNT) return value.toFixed(3);
  return withCommas(value);
}

/** An amount of evidence, as it reads within a sentence. */
export function amountInWords(amount) {
  return amountText(amount).replace("<", "less than ");
}

/** The weight of a report that is heard. It is above 0, even if Python rounded it to 0. */
export function weightText(weight) {
  if (Number(weight) === 0) return "<0.0001";
  return weight;
}

/** The value of a setting, to six digits. */
export function settingText(value) {
  return value.toLocaleString("en", { maximumSignificantDigits: 6 });
}

/** The reason why a report was cut, with its amounts written out. */
export function withoutExponents(reason) {
  return reason.replace(AMOUNT_WITH_EXPONENT, (match, only, amountAsText) => {
    if (idsOfNodes.has(amountAsText)) return match; // a name, which only looks like an amount
    const amount = Number(amountAsText);
    if (amount < 1) return amountInWords(amount);
    return (only ?? "") + withCommas(amount);
  });
}

/**
 * One figure of the verdict on a subject. `key` is "expectation", "b", "d" or "u".
 *
 * The figures of a blocked node follow from a huge amount of bad evidence, which only makes it
 * rank last. Nobody gave that evidence, so they are used to sort by, and never shown.
 */
export function verdictText(view, key, subject) {
  if (isBlocked(subject)) return "blocked";
  return view[key][subject];
}
