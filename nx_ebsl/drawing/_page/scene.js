// What stands out in the picture for the chosen node or ring, and where each node lies.
import { chainEdges, chainTo, citedReports } from "./chains.js";
import { network, nodeOf, ratingsInto, reportsOn } from "./data.js";
import { SHORT_TABLE_ROWS } from "./table.js";

// Half the width of a ring's circle, where it must leave room for vouchers.
const NARROW_RING_RADIUS = 0.39;
// More vouchers than this stand in a zigzag, so that their names fit.
const MOST_VOUCHERS_IN_LINE = 8;
const ZIGZAG_WIDTH = 0.1;
// How far an edge of a ring bends, as a share of its length.
const RING_BEND = 0.04;

/** The items with no repeats, each where it first occurs. */
export function unique(items) {
  return [...new Set(items)];
}

/** The scene in which nothing stands out. The others start from it. */
export function plainScene(view) {
  return {
    view,
    // The chosen node, and the one of its subjects that is explained.
    chosen: null,
    subject: null,
    // What stands out, the most important first.
    nodes: [],
    edges: [],
    // The chain that is marked.
    markedNodes: [],
    markedEdges: [],
    isRing: false,
    vouchers: new Set(),
    // Where a node lies.
    pointOf: (node) => [network.x[node], network.y[node]],
  };
}

/**
 * A subject's node, its raters, and the chains to the first of them.
 *
 * The chain to `pointedReport` is marked, or if that is null the chain to the weightiest report.
 */
function nodeScene(view, subject, pointedReport) {
  const chosen = nodeOf(subject);
  const cited = citedReports(view, subject);
  let markedReport = pointedReport;
  if (markedReport === null && cited.length > 0) markedReport = cited[0];

  let markedNodes = [chosen];
  let markedEdges = [];
  if (markedReport !== null) {
    markedNodes = [...chainTo(view, network.source[markedReport]), chosen];
    markedEdges = chainEdges(view, markedReport);
  }

  const citedFirst = cited.slice(0, SHORT_TABLE_ROWS);
  const citedEdges = citedFirst.flatMap((report) => chainEdges(view, report));
  const edges = unique([...markedEdges, ...citedEdges, ...reportsOn(view, subject)]);
  const raters = edges.map((edge) => network.source[edge]);
  const nodes = unique([chosen, ...markedNodes, ...raters]);
  return { ...plainScene(view), chosen, subject, nodes, edges, markedNodes, markedEdges };
}

/** A map from node to point, with the members on a circle and the vouchers to its left. */
function ringLayout(members, vouchers) {
  const points = new Map();
  const xRadius = vouchers.length > 0 ? NARROW_RING_RADIUS : 0.5;
  const centreX = 1 - xRadius;
  for (const [position, member] of members.entries()) {
    const angle = (2 * Math.PI * position) / members.length;
    points.set(member, [centreX - xRadius * Math.sin(angle), 0.5 + 0.5 * Math.cos(angle)]);
  }

  const isZigzag = vouchers.length > MOST_VOUCHERS_IN_LINE;
  for (const [position, voucher] of vouchers.entries()) {
    const isIndented = isZigzag && position % 2 === 1;
    const x = isIndented ? ZIGZAG_WIDTH : 0;
    const y = 1 - (position + 0.5) / vouchers.length;
    points.set(voucher, [x, y]);
  }
  return points;
}

/** A ring and its vouchers alone. In the whole network, they lie in a heap or far apart. */
function ringScene(view, ring) {
  const vouchers = ring.vouchers.map((voucher) => voucher.node);
  const nodes = [...vouchers, ...ring.members];
  const points = ringLayout(ring.members, vouchers);
  return {
    ...plainScene(view),
    nodes,
    edges: ratingsInto(ring, nodes),
    isRing: true,
    vouchers: new Set(vouchers),
    pointOf: (node) => points.get(node),
  };
}

/** The scene for a state. `pointedReport` is the report that the reader points at, if any. */
export function sceneOf(view, { subject, ring }, pointedReport = null) {
  if (ring !== null) return ringScene(view, network.rings[ring]);
  if (subject !== null) return nodeScene(view, subject, pointedReport);
  return plainScene(view);
}

/** How far the middle of an edge bends away from others, as a share of its length. */
function bendOf(scene, edge) {
  if (scene.isRing) return RING_BEND * Math.sign(network.bend[edge]);
  return network.bend[edge];
}

/** The point `along` the straight line of an edge and `aside` of it, as shares of its length. */
function pointBesideEdge(scene, edge, along, aside) {
  const [startX, startY] = scene.pointOf(network.source[edge]);
  const [endX, endY] = scene.pointOf(network.target[edge]);
  const dx = endX - startX;
  const dy = endY - startY;
  return [startX + along * dx - aside * dy, startY + along * dy + aside * dx];
}

/** The point on an edge's curve, where `along` is 0 at its source and 1 at its target. */
export function pointOnEdge(scene, edge, along) {
  // A parabola, which is 0 at both ends and 1 in the middle.
  const bulge = 4 * along * (1 - along);
  return pointBesideEdge(scene, edge, along, bulge * bendOf(scene, edge));
}

/** The control point of an edge's curve. It lies twice as far aside as the curve's middle. */
export function controlPoint(scene, edge) {
  return pointBesideEdge(scene, edge, 0.5, 2 * bendOf(scene, edge));
}
