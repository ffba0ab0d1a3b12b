// The way to the fixed point, as in _solver/speedups/damping.py and stopping.py.
// Plain steps come first. Only where those swing for ever is a share of each step taken.

import { relativeChange } from "./equations.js";
import { jump } from "./jump.js";

const TOLERANCE = 1e-10;
const MOST_STEPS = 100_000;
/** The share of each step that is taken. The next is tried if one oscillates. */
const STRIDES = [1, 1 / 2, 1 / 4, 1 / 16];
/** Progress is reviewed after this many steps, and whenever they have doubled. */
const FIRST_REVIEW = 64;
/** Before this many steps, a swing may be no more than a rough start. */
const ROUGH_START = 512;
/** A weight swings if it turns round this often between two reviews. */
const TURNS = 4;
/** Any other weight is under way if it changes by more than this in a step. */
const UNDER_WAY = 1e-6;

/** Tells weights that go to and fro from weights that are getting somewhere. */
class Swings {
  constructor(recursion) {
    this.referrers = recursion.referrers;
    this.direction = recursion.zeros();
    // Since the last review: the steps, and each weight's turns and total change.
    this.steps = 0;
    this.turns = recursion.zeros();
    this.travel = recursion.zeros();
    // The largest change per step of a swinging weight, at the last review.
    this.size = 0;
  }

  /** Take note of one step. */
  record(weights, goal) {
    for (const node of this.referrers) {
      const direction = Math.sign(goal[node] - weights[node]);
      if (direction * this.direction[node] < 0) {
        this.turns[node] += 1;
      }
      if (direction !== 0) {
        this.direction[node] = direction;
      }
      this.travel[node] += relativeChange(weights[node], goal[node]);
    }
    this.steps += 1;
  }

  /** Review them. Are the swings no smaller, and is nothing else under way? */
  persist() {
    const earlierSize = this.size;
    let isUnderWay = false;
    this.size = 0;
    for (const node of this.referrers) {
      const pace = this.travel[node] / this.steps;
      if (this.turns[node] >= TURNS) {
        this.size = Math.max(this.size, pace);
      } else if (pace > UNDER_WAY) {
        isUnderWay = true;
      }
    }
    this.steps = 0;
    this.turns.fill(0);
    this.travel.fill(0);
    return earlierSize > 0 && this.size >= 0.99 * earlierSize && !isUnderWay;
  }
}

/**
 * The fixed point, as { weights, stride, oscillates }. The weights are null if it was
 * not reached.
 */
export function settle(recursion) {
  let attempt;
  for (const stride of STRIDES) {
    attempt = { ...followSteps(recursion, stride), stride };
    // Unless the weights oscillate, shorter steps would only be slower.
    if (!attempt.oscillates) {
      break;
    }
  }
  return attempt;
}

/** Iterate from the direct evidence, and take this share of each step. */
function followSteps(recursion, stride) {
  const swings = new Swings(recursion);
  let weights = recursion.step(recursion.start());
  let earlier = weights;
  let nextReview = FIRST_REVIEW;
  for (let step = 2; step <= MOST_STEPS; step++) {
    const goal = recursion.step(weights);
    if (hasSettled(recursion, weights, goal)) {
      return { weights: goal, oscillates: false };
    }
    swings.record(weights, goal);
    const previous = weights;
    weights = partOfStep(previous, goal, stride);

    // Single steps can hide a ring's motion, since its members take turns to move.
    // So a review also looks back over the last quarter of the steps.
    if (step === (nextReview * 3) / 4) {
      earlier = weights;
    }
    if (step === nextReview) {
      nextReview *= 2;
      if (swings.persist() && step >= ROUGH_START) {
        return { weights: null, oscillates: true };
      }
      const change = weights.map((weight, node) =>
        Math.max(relativeChange(previous[node], goal[node]), relativeChange(earlier[node], weight)),
      );
      weights = jump(recursion, weights, change);
    }
  }
  return { weights: null, oscillates: swings.size > 0 };
}

/** The weights after this share of the way to the goal. */
function partOfStep(weights, goal, stride) {
  if (stride === 1) {
    return goal;
  }
  return weights.map((weight, node) => weight + stride * (goal[node] - weight));
}

/** Whether a step moves the opinions by less than the tolerance. */
function hasSettled(recursion, weights, goal) {
  let moved = 0;
  for (const node of recursion.referrers) {
    moved += recursion.sensitivity[node] * relativeChange(weights[node], goal[node]);
  }
  return moved <= TOLERANCE;
}
