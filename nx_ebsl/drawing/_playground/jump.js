// Jump to a slow ring's limit, where bounds show that it has only one.
// _solver/speedups/jump.py explains why that is safe. The `moving` nodes are those whose
// weights are solved for. All other weights are held.

import { FLOOR, relativeChange } from "./equations.js";

/** A weight that changes by less than this in a step may be held... */
const QUIET = 1e-7;
/** ...provided that the moving ones would not move it by more than this. */
const UNDISTURBED = 1e-5;
/** How often the held weights that respond may be taken in. */
const MOST_WIDENINGS = 8;
const MOST_NEWTON_STEPS = 400;
/** The bounds have met when their logarithms are this close. */
const MET = 1e-11;
/** Each round must bring the gap between the bounds below this share of the last one. */
const NARROWING = 0.9;

/** The weights with the moving ones at their limit, if that is safe; else as they are. */
export function jump(recursion, weights, change) {
  if (recursion.rule.weightSlope === undefined) {
    return weights;
  }
  const largest = Math.max(...recursion.referrers.map((node) => change[node]));
  const threshold = Math.min(QUIET, 1e-3 * largest);
  const moving = recursion.referrers.filter((node) => change[node] > threshold);
  for (let widening = 0; widening < MOST_WIDENINGS; widening++) {
    const limit = limitOf(recursion, weights, moving);
    if (limit === null) {
      break;
    }
    const low = weights.map((weight, node) => Math.min(weight, limit.low[node]));
    const high = weights.map((weight, node) => Math.max(weight, limit.high[node]));
    const affected = disturbedBy(recursion, low, high).filter((node) => !moving.includes(node));
    if (affected.length === 0) {
      return limit.weights;
    }
    moving.push(...affected);
  }
  return weights;
}

/** The referrers whose weights respond as the weights range from `low` to `high`. */
function disturbedBy(recursion, low, high) {
  const least = recursion.accepted(low);
  const most = recursion.accepted(high);
  const worst = recursion.weigh(least.p, most.n);
  const best = recursion.weigh(most.p, least.n);
  return recursion.referrers.filter(
    (node) => relativeChange(worst[node], best[node]) > UNDISTURBED,
  );
}

/** A copy of the weights, in which each moving node has the value of a function. */
function withMoving(weights, moving, weightOf) {
  const changed = [...weights];
  moving.forEach((node, row) => {
    changed[node] = weightOf(node, row);
  });
  return changed;
}

/** The weights that follow from this evidence for the moving nodes. None is 0. */
function weighMoving({ rule }, weights, moving, p, n) {
  return withMoving(weights, moving, (node) => Math.max(rule.weight(p[node], n[node]), FLOOR));
}

/** Where the bounds meet, with the first pair of them; null if they stay apart. */
function limitOf(recursion, weights, moving) {
  let low = withMoving(weights, moving, () => 0);
  const full = withMoving(weights, moving, () => recursion.rule.ownWeight);
  const mostPraise = recursion.accepted(full).p;
  let high = weighMoving(recursion, weights, moving, mostPraise, recursion.accepted(low).n);
  let firstBounds = null;
  let gap = Infinity;
  while (true) {
    high = newton(recursion, moving, high, low);
    if (high === null) {
      return null;
    }
    low = newton(recursion, moving, high, high);
    if (low === null) {
      return null;
    }
    firstBounds ??= { low, high };
    const earlierGap = gap;
    gap = Math.max(0, ...moving.map((node) => Math.abs(Math.log(high[node] / low[node]))));
    if (gap < MET) {
      return { weights: high, ...firstBounds };
    }
    if (!(gap < NARROWING * earlierGap)) {
      return null;
    }
  }
}

/** The fixed point below `start` when blame is weighed by `critics`; or else null. */
function newton(recursion, moving, start, critics) {
  const { n } = recursion.accepted(critics);
  let weights = start;
  for (let count = 0; count < MOST_NEWTON_STEPS; count++) {
    const { p } = recursion.accepted(weights);
    const goal = weighMoving(recursion, weights, moving, p, n);
    if (moving.every((node) => relativeChange(weights[node], goal[node]) < 1e-15)) {
      return weights;
    }
    const matrix = newtonMatrix(recursion, moving, weights, p, n);
    const shortfall = moving.map((node) => goal[node] / weights[node] - 1);
    const step = solveLinear(matrix, shortfall);
    if (!step.every(Number.isFinite)) {
      return null;
    }
    // Weights must stay positive.
    const before = weights;
    weights = withMoving(before, moving, (node, row) => {
      return before[node] * Math.max(1 + step[row], 1e-3);
    });
    if (step.every((change) => Math.abs(change) < 1e-13)) {
      return weights;
    }
  }
  return null;
}

/** The identity less the Jacobian. It is relative, as weights differ vastly in size. */
function newtonMatrix({ rule, referrals }, moving, weights, p, n) {
  const matrix = moving.map((_, row) => {
    const entries = moving.map(() => 0);
    entries[row] = 1;
    return entries;
  });
  for (const edge of referrals) {
    const row = moving.indexOf(edge.to);
    const column = moving.indexOf(edge.from);
    if (row >= 0 && column >= 0) {
      const praiseSlope = edge.p * rule.shareSlope(weights[edge.from], edge);
      const slope = praiseSlope * rule.weightSlope(p[edge.to], n[edge.to]);
      matrix[row][column] -= (slope * weights[edge.from]) / weights[edge.to];
    }
  }
  return matrix;
}

/** Solve matrix · x = values by Gauss-Jordan elimination, with the largest pivots. */
function solveLinear(matrix, values) {
  const rows = matrix.map((entries, row) => [...entries, values[row]]);
  const size = rows.length;
  for (let column = 0; column < size; column++) {
    let best = column;
    for (let row = column + 1; row < size; row++) {
      if (Math.abs(rows[row][column]) > Math.abs(rows[best][column])) {
        best = row;
      }
    }
    const pivot = rows[best];
    rows[best] = rows[column];
    rows[column] = pivot;
    for (const entries of rows.filter((other) => other !== pivot)) {
      const factor = entries[column] / pivot[column];
      for (let place = column; place <= size; place++) {
        entries[place] -= factor * pivot[place];
      }
    }
  }
  return rows.map((entries, row) => entries[size] / entries[row]);
}
