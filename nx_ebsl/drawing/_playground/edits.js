// The edits. Each gives a new state, or throws a Refusal and changes nothing.

import {
  checkAmount,
  checkEnds,
  checkName,
  checkSize,
  FUNCTIONAL,
  hasSameEnds,
  isUser,
  REFERRAL,
  spellsNumber,
} from "./network.js";

/** The evidence on a new edge: enough to see that it has an effect. */
const NEW_EVIDENCE = { p: 5, n: 0 };

/** A copy of a list, in which one item has some other fields. */
function withItemChanged(items, index, changes) {
  const changed = [...items];
  changed[index] = { ...items[index], ...changes };
  return changed;
}

/** A copy of a list, without one item. */
function withoutItem(items, index) {
  return items.filter((_, other) => other !== index);
}

/** A position within the picture, rounded so that links stay short. */
function withinPicture({ x, y }) {
  const fit = (value) => Math.round(10 * Math.min(Math.max(value, 0), 100)) / 10;
  return { x: fit(x), y: fit(y) };
}

/** With a new node, which is selected. The first two become observer and target. */
export function withNewNode(state, position) {
  checkSize(state.nodes.length + 1, state.edges.length);
  const taken = state.nodes.map((node) => node.name);
  const name = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"].find((letter) => !taken.includes(letter));
  const index = state.nodes.length;
  const nodes = [...state.nodes, { name, isNumber: false, ...withinPicture(position) }];
  const changed = { ...state, nodes, selected: { type: "node", index } };
  if (state.observer === null) {
    changed.observer = index;
  } else if (state.target === null) {
    changed.target = index;
  }
  return changed;
}

/** With a node at another position. */
export function withNodeAt(state, index, position) {
  return { ...state, nodes: withItemChanged(state.nodes, index, withinPicture(position)) };
}

/** With another name for a node. Digits make a number, as they do in a file. */
export function withNodeNamed(state, index, name) {
  if (name === state.nodes[index].name) {
    return state;
  }
  checkName(name, withoutItem(state.nodes, index));
  const changes = { name, isNumber: spellsNumber(name) };
  return { ...state, nodes: withItemChanged(state.nodes, index, changes) };
}

/** With a node as the "observer" or the "target". If it was the other, the two swap. */
export function withRole(state, role, node) {
  const otherRole = role === "observer" ? "target" : "observer";
  const changed = { ...state, [role]: node, trust: null };
  if (state[otherRole] === node) {
    changed[otherRole] = state[role];
  }
  return changed;
}

/** With a new edge, which is selected. It is functional if it ends at a thing. */
export function withNewEdge(state, from, to) {
  const kind = isUser(to, state.edges) ? REFERRAL : FUNCTIONAL;
  const edge = { from, to, ...NEW_EVIDENCE, kind };
  // A pair has room for one edge of each kind.
  if (state.edges.some((other) => hasSameEnds(other, edge) && other.kind === kind)) {
    edge.kind = kind === REFERRAL ? FUNCTIONAL : REFERRAL;
  }
  checkEnds(edge, state.edges, state.nodes);
  checkSize(state.nodes.length, state.edges.length + 1);
  const selected = { type: "edge", index: state.edges.length };
  return { ...state, edges: [...state.edges, edge], selected };
}

/** With other ends, other evidence or another kind for an edge. */
export function withEdgeChanged(state, index, changes) {
  const edges = withItemChanged(state.edges, index, changes);
  checkAmount("p", edges[index].p);
  checkAmount("n", edges[index].n);
  checkEnds(edges[index], withoutItem(edges, index), state.nodes);
  return { ...state, edges };
}

/** Without an edge, or without a node and its edges. */
export function without(state, { type, index }) {
  if (type === "edge") {
    return { ...state, edges: withoutItem(state.edges, index), selected: null };
  }
  const edges = state.edges
    .filter((edge) => edge.from !== index && edge.to !== index)
    .map((edge) => ({
      ...edge,
      from: renumbered(edge.from, index),
      to: renumbered(edge.to, index),
    }));
  return {
    ...state,
    nodes: withoutItem(state.nodes, index),
    edges,
    observer: renumbered(state.observer, index),
    target: renumbered(state.target, index),
    selected: null,
  };
}

/** The index that a node has after another is removed; null for the removed one. */
function renumbered(node, removed) {
  if (node === null || node === removed) {
    return null;
  }
  return node > removed ? node - 1 : node;
}

/** With a part of the page hidden, or shown again. */
export function withHidden(state, part, isHidden) {
  const hidden = state.hidden.filter((other) => other !== part);
  if (isHidden) {
    hidden.push(part);
  }
  return { ...state, hidden };
}
