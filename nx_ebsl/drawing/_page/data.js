// The figures that content.py has packed. Nodes and edges are positions in its lists.
import { byId } from "./dom.js";

const packed = JSON.parse(byId("packed").textContent);

export async function unpack(name) {
  const bytes = Uint8Array.from(atob(packed[name]), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

export const network = await unpack("network");
export const allNodes = [...network.ids.keys()];
export const allEdges = [...network.source.keys()];

// For each node, the edges that leave it.
export const edgesFrom = allNodes.map(() => []);
for (const edge of allEdges) edgesFrom[network.source[edge]].push(edge);

export const [HEARD, NEGLIGIBLE, UNHEARD] = [0, 1, 2];

// The edges that bear on a node's verdict, the weightiest first.
export const reportsOn = (view, node) =>
  view.reports.slice(view.starts[node], view.starts[node + 1]);

// The referrals that these nodes gave to a ring's members.
export function ratingsInto(ring, raters) {
  const members = new Set(ring.members);
  const enters = (e) => members.has(network.target[e]) && !network.functional[e];
  return raters.flatMap((i) => edgesFrom[i].filter(enters));
}
