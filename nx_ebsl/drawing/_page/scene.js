// What stands out in the picture for the chosen node or ring, and where each node lies.
import { chainEdges, chainTo, citedReports } from "./chains.js";
import { network, ratingsInto, reportsOn } from "./data.js";
import { FIRST_ROWS } from "./table.js";

const unique = (items) => [...new Set(items)];

// `nodes` and `edges` stand out, the most important first. `chain` has the marked edges, and
// `path` the nodes that they join.
const NOTHING = {
  chosen: -1,
  nodes: [],
  edges: [],
  chain: [],
  path: [],
  vouchers: new Set(),
  isRing: false,
  at: (i) => [network.x[i], network.y[i]],
};

// The node, its raters and the chains to the first of them. The chain to `report` is marked.
function aroundNode(view, chosen, report) {
  const [reports, cited] = [reportsOn(view, chosen), citedReports(view, chosen)];
  const marked = report ?? cited[0];
  const [chain, path] =
    marked === undefined
      ? [[], [chosen]]
      : [chainEdges(view, marked), [...chainTo(view, network.source[marked]), chosen]];
  const ways = cited.slice(0, FIRST_ROWS).flatMap((e) => chainEdges(view, e));
  const edges = unique([...chain, ...ways, ...reports]);
  const nodes = unique([chosen, ...path, ...edges.map((e) => network.source[e])]);
  return { ...NOTHING, chosen, nodes, edges, chain, path };
}

// In the whole network, a ring's members lie in a heap or far apart. So it gets the picture to
// itself, with the members on a circle and the vouchers in a column to the left.
function ofRing(ring) {
  const [members, vouchers] = [ring.members, ring.vouchers.map(([i]) => i)];
  const places = new Map();
  const radius = vouchers.length ? 0.39 : 0.5;
  members.forEach((node, i) => {
    const angle = (2 * Math.PI * i) / members.length;
    places.set(node, [1 - radius - radius * Math.sin(angle), 0.5 + 0.5 * Math.cos(angle)]);
  });
  vouchers.forEach((node, i) => {
    const zigzag = vouchers.length > 8 ? 0.1 * (i % 2) : 0;
    places.set(node, [zigzag, 1 - (i + 0.5) / vouchers.length]);
  });
  const nodes = [...vouchers, ...members];
  const at = (i) => places.get(i);
  const edges = ratingsInto(ring, nodes);
  return { ...NOTHING, nodes, edges, vouchers: new Set(vouchers), isRing: true, at };
}

export function sceneOf(view, { node, ring }, report) {
  if (ring >= 0) return { ...ofRing(network.rings[ring]), view };
  return { ...(node >= 0 ? aroundNode(view, node, report) : NOTHING), view };
}

export const wholeScene = (view) => ({ ...NOTHING, view });

// The point at t on an edge, which bends away from others between the same nodes.
export function along({ at, isRing }, edge, t, reach = 4 * t * (1 - t)) {
  const [[x, y], [toX, toY]] = [at(network.source[edge]), at(network.target[edge])];
  const bend = reach * (isRing ? 0.04 * Math.sign(network.bend[edge]) : network.bend[edge]);
  const [dx, dy] = [toX - x, toY - y];
  return [x + t * dx - bend * dy, y + t * dy + bend * dx];
}
