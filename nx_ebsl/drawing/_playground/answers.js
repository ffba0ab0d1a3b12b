// All that the three methods say about a state. Nothing here touches the page.

import { canonicalForm } from "./canonical.js";
import { ebslRule, flowRule, Recursion, relativeChange } from "./equations.js";
import { FUNCTIONAL, isUser, kindAsked, ofKind, REFERRAL } from "./network.js";
import { repeatedEdges } from "./repeats.js";
import { settle } from "./settle.js";

/** One can step through at most this many rounds. The limit comes after them. */
const MOST_ROUNDS = 50;
/** The rounds end sooner, once no evidence changes by more than this share. */
const UNSEEN_CHANGE = 1e-4;

/** The methods, in the order in which the page shows them. */
export const METHODS = { ebsl: "EBSL", classic: "Classic SL", flow: "Flow-SL" };

let cachedAnswers = { key: null, answers: null };

/**
 * The answers, as { kind, ebsl, flow, classic, repeated, roundCount }. If there is no
 * question to answer, they are only { obstacle }, which says so in words.
 */
export function answersTo(state) {
  // To move a node or to choose one changes no answer.
  const { edges, observer, target, trust, g, c } = state;
  const names = state.nodes.map((node) => [node.name, node.isNumber]);
  const key = JSON.stringify([names, edges, observer, target, trust, g, c]);
  if (key !== cachedAnswers.key) {
    cachedAnswers = { key, answers: workOut(state) };
  }
  return cachedAnswers.answers;
}

/** Run the three methods. */
function workOut(state) {
  const obstacle = obstacleIn(state);
  if (obstacle !== null) {
    return { obstacle };
  }
  const kind = kindAsked(state, state.target);
  const ebsl = solveBy(state, ebslRule(state));
  const flow = solveBy(state, flowRule(state));
  return {
    obstacle,
    kind,
    ebsl,
    flow,
    classic: canonicalForm(state, kind),
    repeated: repeatedEdges(state, kind),
    roundCount: Math.max(roundsWorthShowing(ebsl.rounds), roundsWorthShowing(flow.rounds)),
  };
}

/** Why the observer can have no verdict on the target; null if there can be one. */
function obstacleIn({ nodes, edges, observer, target }) {
  if (nodes.length < 2) {
    return "Add two nodes and an edge between them, to get a verdict.";
  }
  if (observer === null || target === null) {
    return "Choose an observer and a target above, to get a verdict.";
  }
  if (observer === target) {
    return "The observer is also the target. Choose two different nodes.";
  }
  if (!isUser(observer, edges)) {
    return `${nodes[observer].name} is only a thing, and holds no opinions. Choose another observer.`;
  }
  return null;
}

/** The first rounds of a recursion, and its `limit`, which is null if it does not settle. */
function solveBy(state, rule) {
  const recursion = new Recursion(state, rule);
  const rounds = [];
  let weights = recursion.start();
  while (rounds.length < MOST_ROUNDS) {
    rounds.push(viewUnder(weights, recursion, state));
    weights = recursion.step(weights);
  }

  const settled = settle(recursion);
  let limit = null;
  if (settled.weights !== null) {
    // One more step gives the weights of those who only rate things.
    limit = viewUnder(recursion.step(settled.weights), recursion, state);
  }
  return { rounds, limit, stride: settled.stride, oscillates: settled.oscillates };
}

/** The observer's view under some weights: those, and each kind of opinion of each node. */
function viewUnder(weights, recursion, state) {
  const byNode = ({ p, n }) => state.nodes.map((_, node) => ({ p: p[node], n: n[node] }));
  return {
    weights,
    [REFERRAL]: byNode(recursion.accepted(weights)),
    [FUNCTIONAL]: byNode(recursion.accepted(weights, ofKind(state.edges, FUNCTIONAL))),
  };
}

/** The number of rounds after which nothing is seen to change. */
function roundsWorthShowing(rounds) {
  const amounts = rounds.map((view) => {
    return [...view[REFERRAL], ...view[FUNCTIONAL]].flatMap(({ p, n }) => [p, n]);
  });
  let count = rounds.length;
  while (count > 1 && looksAlike(amounts[count - 2], amounts[count - 1])) {
    count -= 1;
  }
  return count;
}

/** Whether two lists of amounts are nearly the same. */
function looksAlike(before, after) {
  return before.every((amount, place) => relativeChange(amount, after[place]) <= UNSEEN_CHANGE);
}

/** The round that is shown, from 1; null for the limit. */
export function roundShown(state, answers) {
  if (answers.obstacle !== null || state.round === null) {
    return null;
  }
  return Math.min(state.round, answers.roundCount);
}

/** The view of "ebsl" or "flow" in a round, or in the limit; null if there is none. */
export function viewIn(answers, method, round) {
  if (answers.obstacle !== null) {
    return null;
  }
  return round === null ? answers[method].limit : answers[method].rounds[round - 1];
}

/** A method's opinion of the target in a round, or in the limit; null if there is none. */
export function verdictIn(state, answers, method, round) {
  if (method === "classic") {
    return answers.classic?.formula.opinion ?? null;
  }
  return viewIn(answers, method, round)?.[answers.kind][state.target] ?? null;
}
