// How often Flow-SL counts each edge.
//
// Write its recursion out as one formula. The opinion of a witness then stands in it once
// for each way from that witness to the target, and so does each edge into that witness.
// So an edge is repeated if paths share it and part afterwards. A loop makes that endless.

import { FUNCTIONAL, leadingTo, liesOnLoop, ofKind, REFERRAL, reachedFrom } from "./network.js";
import { holdsEvidence } from "./opinion.js";

/** A map from the index of each edge that is counted more than once, to how often. */
export function repeatedEdges({ edges, observer, target }, kind) {
  const referrals = ofKind(edges, REFERRAL).filter((edge) => edge.to !== observer);
  const praise = referrals.filter((edge) => edge.p > 0);
  const heard = reachedFrom([observer], praise);
  const counts = (edge) => heard.has(edge.from) && holdsEvidence(edge);

  // A way ends at the target, or for a thing at somebody who rates it.
  let ends = [target];
  if (kind === FUNCTIONAL) {
    const ratings = ofKind(edges, FUNCTIONAL).filter((edge) => edge.to === target);
    ends = ratings.filter(counts).map((edge) => edge.from);
  }
  const counted = referrals.filter(counts);
  const onTheWay = leadingTo(ends, counted);
  const links = counted.filter((edge) => onTheWay.has(edge.to));

  const known = new Map();
  const repeated = new Map();
  for (const edge of links) {
    const count = countWays(edge.to, ends, links, known);
    if (count > 1) {
      repeated.set(edges.indexOf(edge), count);
    }
  }
  return repeated;
}

/** The number of walks from a node to any of the `ends`. `known` caches it by node. */
function countWays(node, ends, links, known) {
  if (!known.has(node)) {
    let count = ends.includes(node) ? 1 : 0;
    if (liesOnLoop(node, links)) {
      count = Infinity;
    } else {
      for (const edge of links.filter((link) => link.from === node)) {
        count += countWays(edge.to, ends, links, known);
      }
    }
    known.set(node, count);
  }
  return known.get(node);
}
