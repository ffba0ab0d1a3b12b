// The paper's recursion for one observer, as in _solver/paper.py. EBSL and Flow-SL differ
// only in their *rule*, which has these members:
//
//   weight(p, n)              the weight of a witness about whom there is this evidence
//   ownWeight                 the weight of the observer
//   share(weight, edge)       the share of an edge's evidence that is accepted
//   weightSlope, shareSlope   their derivatives, by p and by the weight. A rule has the
//                             first only if its weight is concave in p. See jump.js.

import { ofKind, REFERRAL } from "./network.js";
import { halfOddsOf, holdsEvidence, oddsOf } from "./opinion.js";

/** No positive weight falls below this, so that rounding never cuts a weak chain. */
export const FLOOR = 1e-200;
/** The odds that stand for certainty, which observers have in their own word. */
const CERTAIN_ODDS = 1e300;

/** Each named g, from c and theta to the part of a rule that is its own. */
export const NAMED_RULES = {
  belief: (c) => ({
    weight: (p, n) => p / (p + n + c),
    weightSlope: (p, n) => (n + c) / (p + n + c) ** 2,
  }),
  sqrt_belief: (c) => ({ weight: (p, n) => Math.sqrt(p / (p + n + c)) }),
  expectation: (c) => ({ weight: (p, n) => (p + c / 2) / (p + n + c) }),
  linear: (_c, theta) => ({
    weight: (p) => Math.min(p / theta, 1),
    weightSlope: (p) => (p < theta ? 1 / theta : 0),
  }),
};

/** The theta of the linear rule: the most positive referral evidence into any node. */
export function safeTheta({ nodes, edges }) {
  const received = nodes.map(() => 0);
  for (const edge of ofKind(edges, REFERRAL)) {
    received[edge.to] += edge.p;
  }
  const largest = Math.max(0, ...received);
  return largest === 0 ? 1 : largest;
}

/** The rule of EBSL: a witness's weight is the share of their evidence that counts. */
export function ebslRule(state) {
  return {
    ...NAMED_RULES[state.g](state.c, safeTheta(state)),
    ownWeight: 1,
    share: (weight) => weight,
    shareSlope: () => 1,
  };
}

/** The rule of Flow-SL, which discounts by ⊗. A weight is here the witness's odds. */
export function flowRule({ c }) {
  return {
    weight: (p, n) => oddsOf(p, n, c),
    weightSlope: (_p, n) => 1 / (n + c),
    ownWeight: CERTAIN_ODDS,
    share: (odds, edge) => odds / (odds + halfOddsOf(edge, c)),
    shareSlope: (odds, edge) => halfOddsOf(edge, c) / (odds + halfOddsOf(edge, c)) ** 2,
  };
}

/** The recursion for the reputations that one observer holds. Arrays go by node. */
export class Recursion {
  constructor(state, rule) {
    const referrals = ofKind(state.edges, REFERRAL);
    this.rule = rule;
    this.size = state.nodes.length;
    this.observer = state.observer;
    // Nobody has an opinion of their own word. This is the paper's "offdiag".
    this.referrals = referrals.filter((edge) => edge.to !== state.observer);
    // Only the weights of those who give referrals feed back.
    this.referrers = [...new Set(referrals.filter(holdsEvidence).map((edge) => edge.from))];
    // By how much the opinions can move, per relative change in each weight.
    this.sensitivity = this.zeros();
    for (const edge of referrals) {
      this.sensitivity[edge.from] += 1 / 2;
    }
  }

  /** A 0 for each node. */
  zeros() {
    const values = [];
    for (let node = 0; node < this.size; node++) {
      values.push(0);
    }
    return values;
  }

  /** Weights under which only the observer's own evidence counts. */
  start() {
    const weights = this.zeros();
    weights[this.observer] = this.rule.ownWeight;
    return weights;
  }

  /** Evidence from weights: for each node, the sum of what is accepted about it. */
  accepted(weights, edges = this.referrals) {
    const p = this.zeros();
    const n = this.zeros();
    for (const edge of edges) {
      const share = this.rule.share(weights[edge.from], edge);
      p[edge.to] += share * edge.p;
      n[edge.to] += share * edge.n;
    }
    return { p, n };
  }

  /** Weights from evidence. */
  weigh(p, n) {
    const weights = this.start();
    for (let node = 0; node < this.size; node++) {
      const weight = this.rule.weight(p[node], n[node]);
      if (node !== this.observer && weight > 0) {
        weights[node] = Math.max(weight, FLOOR);
      }
    }
    return weights;
  }

  /** One round: evidence from the weights, then new weights from that evidence. */
  step(weights) {
    const { p, n } = this.accepted(weights);
    return this.weigh(p, n);
  }
}

/** From 0 to 1. It is relative, so that a tiny weight that still grows is seen. */
export function relativeChange(before, after) {
  return Math.abs(after - before) / (Math.max(before, after) + Number.MIN_VALUE);
}
