// The chain of referrals by which the observer comes to trust a witness.
import { edgesFrom, HEARD, network, reportsOn } from "./data.js";
import { counted } from "./figures.js";

const FROM_SEED = -1;
const OFF_PAGE = -2;
const MOST_NAMES = 8;

// Its nodes on this page, which end with the witness. The plain sum has no chains.
export function chainTo(view, witness) {
  const nodes = [witness];
  while (nodes.at(-1) !== view.observer && view.before?.[nodes.at(-1)] >= 0) {
    nodes.push(view.before[nodes.at(-1)]);
  }
  return nodes.reverse();
}

// Those of its referrals that are on this page, and then the report that it leads to.
export function chainEdges(view, report) {
  const nodes = chainTo(view, network.source[report]);
  const referral = (node, i) =>
    edgesFrom[nodes[i]].filter((e) => network.target[e] === node && !network.functional[e]);
  return [...nodes.slice(1).flatMap(referral), report];
}

export function chainInWords(view, witness) {
  if (witness === view.observer) return "own evidence";
  const nodes = chainTo(view, witness);
  const names = nodes.map((i) => network.names[i]);
  const skipped = names.length - MOST_NAMES;
  if (skipped > 1) names.splice(1, skipped, `(${counted(skipped)} more)`);
  const start = nodes[0] === view.observer ? undefined : view.before[nodes[0]];
  if (start === FROM_SEED) names.unshift(network.about.namesSeeds ? "seeds" : "the community");
  if (start === OFF_PAGE) names.unshift("(others, not on this page)");
  return names.length > 1 ? names.join(" → ") : "no chain of referrals";
}

// The reports whose chains the panel cites under "Heard", the weightiest first.
export const citedReports = (view, node) =>
  view.before ? reportsOn(view, node).filter((e) => view.group[e] === HEARD) : [];
