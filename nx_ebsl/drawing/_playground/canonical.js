// Classic Subjective Logic on the canonical form, as in algorithms/_paths.py and canonical.py.

import { cheapestForm } from "./ear_search.js";
import { leadingTo, REFERRAL, reachedFrom } from "./network.js";
import { classicDiscount, consensus } from "./opinion.js";

/** Each cost is a whole multiple of this, so that sums are exact and equal paths tie. */
const COST_STEP = 2 ** -32;
/** The cost of an edge with no belief. */
const HIGHEST_COST = 1024;

/**
 * The canonical form from the observer to the target, as { formula, dropped, hasPath }.
 *
 * A formula is a tree. Each part has its `opinion`, and either the index of an `edge`,
 * or an `operator` with the `parts` that it joins. `dropped` lists indices of edges.
 */
export function canonicalForm(state, kind) {
  const { nodes, edges, c } = state;
  const numberOf = numbersByName(nodes);
  const routes = edgesOnWalks(state, kind).map((edge) => ({
    tail: numberOf[edge.from],
    head: numberOf[edge.to],
    cost: costOf(edge, edge.to === state.target, c),
    index: edges.indexOf(edge),
  }));
  const form = cheapestForm(routes, nodes.length, numberOf[state.observer], numberOf[state.target]);

  const formula = form.fold({
    edge: (tail, head) => {
      const { index } = routes.find((route) => route.tail === tail && route.head === head);
      return { edge: index, opinion: { p: edges[index].p, n: edges[index].n } };
    },
    series: (parts) => inSeries(parts, c),
    parallel: inParallel,
  });
  const dropped = routes.filter((route) => !form.hasEdge(route.tail, route.head));
  return { formula, dropped: dropped.map((route) => route.index), hasPath: routes.length > 0 };
}

/** Discount the last part by each one before it: x ⊗ (y ⊗ z). */
function inSeries(parts, c) {
  return parts.reduceRight((report, witness) => ({
    operator: "⊗",
    parts: [witness, report],
    opinion: classicDiscount(witness.opinion, report.opinion, c),
  }));
}

/** The consensus of some branches. */
function inParallel(parts) {
  return { operator: "⊕", parts, opinion: consensus(parts.map((part) => part.opinion)) };
}

/** The edges on walks that pass along referrals, and end in an edge of this kind. */
function edgesOnWalks({ edges, observer, target }, kind) {
  const usable = edges.filter((edge) => {
    const neededKind = edge.to === target ? kind : REFERRAL;
    // A walk never returns to its start, and never goes on from its end.
    return edge.kind === neededKind && edge.to !== observer && edge.from !== target;
  });
  const afterStart = reachedFrom([observer], usable);
  const beforeEnd = leadingTo([target], usable);
  return usable.filter((edge) => afterStart.has(edge.from) && beforeEnd.has(edge.to));
}

/** -log(1 - u) for the last edge of a path and -log(b) for any other, rounded up. */
function costOf({ p, n }, isLast, c) {
  const exact = isLast ? Math.log1p(c / (p + n)) : Math.log1p((n + c) / p);
  const cost = Math.min(Math.max(exact, COST_STEP), HIGHEST_COST);
  return Math.ceil(cost / COST_STEP) * COST_STEP;
}

/** For each node, its place in the order of the names. Ties between paths go by it. */
function numbersByName(nodes) {
  const sorted = [...nodes].sort(compareNames);
  return nodes.map((node) => sorted.indexOf(node));
}

/** Numbers come first, by value. Texts follow, by their code points, as in Python. */
function compareNames(one, other) {
  if (one.isNumber && other.isNumber) {
    return Number(BigInt(one.name) - BigInt(other.name));
  }
  if (one.isNumber !== other.isNumber) {
    return one.isNumber ? -1 : 1;
  }
  // JavaScript's own order is by UTF-16 units, which differs for emoji.
  const first = Array.from(one.name, (character) => character.codePointAt(0));
  const second = Array.from(other.name, (character) => character.codePointAt(0));
  for (let place = 0; place < Math.min(first.length, second.length); place++) {
    if (first[place] !== second[place]) {
      return first[place] - second[place];
    }
  }
  return first.length - second.length;
}
