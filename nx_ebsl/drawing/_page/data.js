// The figures that Python has packed: `network` from content.py, and each view from views.py.
// A node or an edge is a position in their lists.
import { byId } from "./dom.js";

// The values of `view.group`, which says how much a report counts.
export const HEARD = 0;
export const NEGLIGIBLE = 1;
export const UNHEARD = 2;

const packed = JSON.parse(byId("packed").textContent);

/** The network or a view, by its key. This undoes `_pack` in document.py. */
export async function unpack(key) {
  const bytes = Uint8Array.from(atob(packed[key]), (letter) => letter.charCodeAt(0));
  const compressed = new Blob([bytes]).stream();
  const json = compressed.pipeThrough(new DecompressionStream("gzip"));
  return new Response(json).json();
}

export const network = await unpack("network");
export const allNodes = [...network.ids.keys()];
export const allEdges = [...network.source.keys()];

// For each node, the edges that leave it.
export const edgesFrom = allNodes.map(() => []);
for (const edge of allEdges) {
  edgesFrom[network.source[edge]].push(edge);
}

const blockedNodes = new Set(network.blocked);

/** Whether the node is on the list of blocked nodes. */
export function isBlocked(node) {
  return blockedNodes.has(node);
}

/** Whether reports arrive by chains of referrals in this view. In the plain sum they do not. */
export function hasChains(view) {
  return view.before !== null;
}

/** The edges that bear on a node's verdict, the weightiest first. */
export function reportsOn(view, node) {
  return view.reports.slice(view.starts[node], view.starts[node + 1]);
}

/** Those reports on a node that are in one group: HEARD, NEGLIGIBLE or UNHEARD. */
export function reportsInGroup(view, node, group) {
  return reportsOn(view, node).filter((report) => view.group[report] === group);
}

/** A node's entry in `view.negligible`, `view.unheard` or `view.elsewhere`, or null. */
export function totalsOn(totalsByNode, node) {
  if (!(node in totalsByNode)) return null;
  const [count, reportedP, reportedN, acceptedP, acceptedN] = totalsByNode[node];
  return { count, reportedP, reportedN, acceptedP, acceptedN };
}

/** The referrals that these raters gave to a ring's members. */
export function ratingsInto(ring, raters) {
  const members = new Set(ring.members);
  const given = raters.flatMap((rater) => edgesFrom[rater]);
  return given.filter((edge) => members.has(network.target[edge]) && !network.isFunctional[edge]);
}
