// What a network may hold, and what can be read off it without solving anything.
//
// A node is { name, isNumber, x, y }, where x and y run from 0 to 100. An edge is
// { from, to, p, n, kind }, and its ends are indices into the nodes.

import { GIVEN } from "./given.js";

export const REFERRAL = "referral";
export const FUNCTIONAL = "functional";
export const LIMITS = GIVEN.limits;

/** What the user asked for cannot be done. The message says why, in plain words. */
export class Refusal extends Error {}

/** Refuse more nodes or edges than the page takes. */
export function checkSize(nodeCount, edgeCount) {
  if (nodeCount > LIMITS.nodes || edgeCount > LIMITS.edges) {
    throw new Refusal(
      `The playground takes up to ${LIMITS.nodes} nodes and ${LIMITS.edges} edges. ` +
        "For a larger network, use ebsl.explore in Python.",
    );
  }
}

/** Refuse what cannot be the name of a node beside the `others`. */
export function checkName(name, others) {
  if (typeof name !== "string" || name === "") {
    throw new Refusal("A node needs a name.");
  }
  if ([...name].length > LIMITS.name) {
    throw new Refusal(`A name has at most ${LIMITS.name} characters.`);
  }
  if (/[\p{Cc}\p{Cs}]|^ | $/u.test(name)) {
    throw new Refusal("A name cannot hold control characters, or spaces at its ends.");
  }
  if (others.some((node) => node.name === name)) {
    throw new Refusal(`Another node is called ${name}.`);
  }
}

/** Whether a name is a whole number in its plainest spelling. */
export function spellsNumber(name) {
  return /^(0|-?[1-9][0-9]*)$/.test(name);
}

/** Refuse what cannot be an edge's p or n. */
export function checkAmount(symbol, amount) {
  if (typeof amount !== "number" || !(amount >= 0 && amount <= LIMITS.most)) {
    const most = LIMITS.most.toExponential();
    throw new Refusal(`${symbol} must be a number from 0 to ${most}, such as 12 or 0.5.`);
  }
}

/** Refuse what cannot be the constant c. */
export function checkConstant(c) {
  if (typeof c !== "number" || !(c >= LIMITS.leastC && c <= LIMITS.most)) {
    const range = `${LIMITS.leastC.toExponential()} to ${LIMITS.most.toExponential()}`;
    throw new Refusal(`c must be a number above 0, from ${range}, such as 2 or 0.5.`);
  }
}

/** Refuse an edge that is a loop, or that repeats one of the `others`. */
export function checkEnds(edge, others, nodes) {
  if (edge.from === edge.to) {
    throw new Refusal("An edge joins two different nodes. Nobody rates themselves.");
  }
  if (others.some((other) => hasSameEnds(other, edge) && other.kind === edge.kind)) {
    throw new Refusal(`There is a ${edge.kind} edge ${edgeName(edge, nodes)} already.`);
  }
}

/** Whether two edges lead from the same node to the same node. */
export function hasSameEnds(first, second) {
  return first.from === second.from && first.to === second.to;
}

/** An edge as text. */
export function edgeName(edge, nodes) {
  return `${nodes[edge.from].name} → ${nodes[edge.to].name}`;
}

/** The edges of one kind. */
export function ofKind(edges, kind) {
  return edges.filter((edge) => edge.kind === kind);
}

/** Whether a node is rated as a thing. The paper calls it a proposition. */
export function isThing(node, edges) {
  return edges.some((edge) => edge.to === node && edge.kind === FUNCTIONAL);
}

/** Whether a node has a word to be trusted. A thing has one too, if it takes part. */
export function isUser(node, edges) {
  const rates = edges.some((edge) => edge.from === node);
  const isReferredTo = edges.some((edge) => edge.to === node && edge.kind === REFERRAL);
  return rates || isReferredTo || !isThing(node, edges);
}

/** The kind of trust in a node that is shown: functional for a thing, unless told. */
export function kindAsked(state, node) {
  const asksForWord = node === state.target && state.trust === REFERRAL;
  if (asksForWord && isUser(node, state.edges)) {
    return REFERRAL;
  }
  return isThing(node, state.edges) ? FUNCTIONAL : REFERRAL;
}

/** The `starts` and all nodes to which the edges lead from them, the nearest first. */
export function reachedFrom(starts, edges) {
  const reached = new Set(starts);
  // The set grows as the loop runs.
  for (const node of reached) {
    for (const edge of edges) {
      if (edge.from === node) {
        reached.add(edge.to);
      }
    }
  }
  return reached;
}

/** The `ends` and all nodes from which the edges lead to them. */
export function leadingTo(ends, edges) {
  const reversed = edges.map((edge) => ({ from: edge.to, to: edge.from }));
  return reachedFrom(ends, reversed);
}

/** Whether the edges lead from a node back to itself. */
export function liesOnLoop(node, edges) {
  const next = edges.filter((edge) => edge.from === node).map((edge) => edge.to);
  return reachedFrom(next, edges).has(node);
}
