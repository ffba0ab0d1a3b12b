// The chain of referrals by which the observer comes to trust a witness.
import { edgesFrom, HEARD, hasChains, network, reportsInGroup } from "./data.js";
import { withCommas } from "./figures.js";

// `view.before` has the node before each one on its chain. Where no such node is on the page, it
// has a number below 0 that says why. views.py has the same numbers.
const FROM_SEED = -1;
const FROM_OFF_PAGE = -2;
// In words, a long chain is shortened to this many names.
const MOST_CHAIN_NAMES = 8;

/** The chain's nodes on this page, which end with the witness. */
export function chainTo(view, witness) {
  if (!hasChains(view)) return [witness];
  const backwards = [witness];
  let node = witness;
  while (node !== view.observer && view.before[node] >= 0) {
    node = view.before[node];
    backwards.push(node);
  }
  return backwards.reverse();
}

/** The referrals on this page from one node to another. */
function referralsBetween(source, target) {
  return edgesFrom[source].filter(
    (edge) => network.target[edge] === target && !network.isFunctional[edge],
  );
}

/** The chain's referrals that are on this page, and then the report that it leads to. */
export function chainEdges(view, report) {
  const nodes = chainTo(view, network.source[report]);
  const edges = [];
  for (let step = 1; step < nodes.length; step++) {
    edges.push(...referralsBetween(nodes[step - 1], nodes[step]));
  }
  edges.push(report);
  return edges;
}

/** What comes before the first node of a chain, in words; null if nothing does. */
function chainOrigin(view, firstNode) {
  if (firstNode === view.observer) return null;
  const before = view.before[firstNode];
  if (before === FROM_OFF_PAGE) return "(others, not on this page)";
  if (before !== FROM_SEED) return null;
  return network.settings.namesSeeds ? "seeds" : "the community";
}

/** The chain to a witness, such as "ada → cleo → fay". */
export function chainInWords(view, witness) {
  if (witness === view.observer) return "own evidence";
  const nodes = chainTo(view, witness);
  const names = nodes.map((node) => network.names[node]);

  // To write "(1 more)" in place of one name would save nothing.
  const skippedCount = names.length - MOST_CHAIN_NAMES;
  if (skippedCount > 1) names.splice(1, skippedCount, `(${withCommas(skippedCount)} more)`);

  const origin = chainOrigin(view, nodes[0]);
  if (origin !== null) names.unshift(origin);
  if (names.length === 1) return "no chain of referrals";
  return names.join(" → ");
}

/** The reports whose chains the panel cites under "Heard", the weightiest first. */
export function citedReports(view, subject) {
  if (!hasChains(view)) return [];
  return reportsInGroup(view, subject, HEARD);
}
