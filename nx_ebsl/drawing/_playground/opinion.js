// The algebra of opinions. As in Python, an opinion is held as its evidence, { p, n }.

/** The opinion of somebody who knows nothing. */
export const NO_EVIDENCE = { p: 0, n: 0 };

/** Belief, disbelief, uncertainty and expectation. */
export function sharesOf({ p, n }, c) {
  const total = p + n + c;
  return { b: p / total, d: n / total, u: c / total, expectation: (p + c / 2) / total };
}

/** Whether there is any evidence. */
export function holdsEvidence({ p, n }) {
  return p + n > 0;
}

/** A share of some evidence. With the share g(x), this is the discounting of EBSL, ⊠. */
export function scaled(share, { p, n }) {
  return { p: share * p, n: share * n };
}

/** The consensus, ⊕, which adds evidence. */
export function consensus(opinions) {
  const total = { p: 0, n: 0 };
  for (const { p, n } of opinions) {
    total.p += p;
    total.n += n;
  }
  return total;
}

/** b / (1 - b), which stays accurate where the belief rounds to 1. */
export function oddsOf(p, n, c) {
  return p / (n + c);
}

/** The odds of a witness at which ⊗ keeps half of the evidence in their report. */
export function halfOddsOf(report, c) {
  return 1 + (report.p + report.n) / c;
}

/** The discounting of classic Subjective Logic, witness ⊗ report. */
export function classicDiscount(witness, report, c) {
  const odds = oddsOf(witness.p, witness.n, c);
  return scaled(odds / (odds + halfOddsOf(report, c)), report);
}
