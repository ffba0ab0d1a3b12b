// Paints a scene: the whole network below, and what stands out on the "chosen" layers above.
// Sizes and widths are in pixels.
import { isInView, magnification, projection, whenMoved } from "./camera.js";
import { allEdges, allNodes, hasChains, network, wordOf } from "./data.js";
import { byId } from "./dom.js";
import { isClear, patchAround, placeNames, shortenedName } from "./names.js";
import { fillLayer, plotBox, showLayer, styleLayer, themeColor } from "./plot.js";
import { controlPoint, plainScene, pointOnEdge, unique } from "./scene.js";

// How the names of the two sets of layers start.
const BELOW = "";
const ABOVE = "chosen ";

// The least diameter of a node in each role. A key node is the chosen one, the observer or a seed.
const LEAST_DIAMETER = { keyNode: 14, onChain: 11, besideChoice: 7, inRing: 7 };
const MOST_DIAMETER_IN_RING = 22;
// A diamond must be this much wider than a circle to look as large.
const DIAMOND_SCALE = 1.4;
// Up to this diameter, a dark rim would hide a node's colour.
const SMALL_DIAMETER = 9;
const RIM_WIDTH = { keyNode: 3, usual: 0.6 };

// Up to FEW_EDGES, edges are broad. Past MANY_EDGES they are thin, and have no arrowheads.
const FEW_EDGES = 50;
const MANY_EDGES = 400;
const EDGE_WIDTH = { few: 1.5, some: 1, many: 0.6, chainOutline: 6, chainCore: 2 };
// The opacity of edges is this, over the root of their number.
const EDGE_OPACITY_SCALE = 45;
const LEAST_EDGE_OPACITY = 0.15;

const HEAD_SIZE = { onChain: 15, usual: 8 };
// Where along its edge an arrowhead may stand, the best place first, and the room that it needs.
const HEAD_PLACES = [0.58, 0.4];
const HEAD_REACH = 6;

const MOST_NAMES = 150;
// More nodes in view than this are a crowd. It gets few names, and more as the reader zooms in.
const CROWD_SIZE = 80;
const NAMES_IN_CROWD = 16;
// The veil reaches this far to each side of the nodes, which lie between 0 and 1.
const VEIL_REACH = 9;

const seedNodes = new Set(network.seeds);
const largestFirst = [...allNodes].sort(
  (first, second) => network.diameter[second] - network.diameter[first],
);

// What is painted now, and where its names are.
export let paintedScene = null;
export let namePatches = new Map();

/** Whether a node is a seed in this view. The plain sum uses no seeds. */
function isSeed(view, node) {
  return hasChains(view) && seedNodes.has(node);
}

/** Whether a node is the chosen one, the observer or a seed. */
function isKeyNode(scene, node) {
  return node === scene.chosen || node === scene.view.observer || isSeed(scene.view, node);
}

/** The diameter that a node has at least, so that its role can be seen. */
function leastDiameter(scene, node) {
  if (isKeyNode(scene, node)) return LEAST_DIAMETER.keyNode;
  if (scene.markedNodes.includes(node)) return LEAST_DIAMETER.onChain;
  if (scene.chosen !== null) return LEAST_DIAMETER.besideChoice;
  return 0;
}

/** The diameter of a node in a scene. */
export function diameterOf(scene, node) {
  if (scene.isRing) {
    const room = plotBox.clientHeight / scene.nodes.length;
    return Math.max(Math.min(room, MOST_DIAMETER_IN_RING), LEAST_DIAMETER.inRing);
  }
  return Math.max(network.diameter[node], leastDiameter(scene, node));
}

/** The width of a node's marker. */
function markerSize(scene, node) {
  const diameter = diameterOf(scene, node);
  if (scene.vouchers.has(node)) return DIAMOND_SCALE * diameter;
  return diameter;
}

/** The subject that a node stands for. Around a chosen node or in a ring, it is as a witness. */
function shownSubject(scene, node) {
  if (node === scene.chosen) return scene.subject;
  if (scene.chosen !== null || scene.isRing) return wordOf(node);
  return node;
}

/** The colour inside a node's marker. */
function fillColor(scene, node, colors) {
  if (node === scene.view.observer) return colors.observer;
  return scene.view.color[shownSubject(scene, node)];
}

/** The shape of a node's marker. */
function markerShape(scene, node) {
  if (scene.vouchers.has(node)) return "diamond";
  if (network.isThing[shownSubject(scene, node)]) return "square";
  return "circle";
}

/** The theme's colours. To read them is slow, so it is done once for a whole layer. */
function themeColors() {
  return { ink: themeColor("ink"), paper: themeColor("paper"), observer: themeColor("me") };
}

/** The colour of a node's rim. */
function rimColor(scene, node, colors) {
  if (isSeed(scene.view, node) && node !== scene.chosen) return colors.observer;
  if (diameterOf(scene, node) > SMALL_DIAMETER) return colors.ink;
  return colors.paper;
}

/** Draws the nodes on one set of layers. */
function drawNodes(layers, scene, nodes) {
  const colors = themeColors();
  fillLayer(`${layers}nodes`, nodes, {
    x: (node) => scene.pointOf(node)[0],
    y: (node) => scene.pointOf(node)[1],
    size: (node) => markerSize(scene, node),
    marker: (node) => markerShape(scene, node),
    fill_color: (node) => fillColor(scene, node, colors),
    line_color: (node) => rimColor(scene, node, colors),
    line_width: (node) => (isKeyNode(scene, node) ? RIM_WIDTH.keyNode : RIM_WIDTH.usual),
  });
}

/** The width of an edge that is drawn among `edgeCount` in all. A functional one is doubled. */
function edgeWidth(edge, edgeCount) {
  let width = EDGE_WIDTH.many;
  if (edgeCount <= FEW_EDGES) {
    width = EDGE_WIDTH.few;
  } else if (edgeCount <= MANY_EDGES) {
    width = EDGE_WIDTH.some;
  }
  return network.isFunctional[edge] ? 2 * width : width;
}

/** The strokes that show the edges, from the bottom up. Each has an edge, a colour and a width. */
function edgeStrokes(scene, edges) {
  const { ink } = themeColors();
  const strokes = [];
  // An edge of the marked chain is a broad line of ink, with its own colour along the middle.
  for (const edge of edges) {
    if (scene.markedEdges.includes(edge)) {
      strokes.push({ edge, color: ink, width: EDGE_WIDTH.chainOutline });
    } else {
      strokes.push({ edge, color: network.edgeColor[edge], width: edgeWidth(edge, edges.length) });
    }
  }
  for (const edge of scene.markedEdges) {
    strokes.push({ edge, color: network.edgeColor[edge], width: EDGE_WIDTH.chainCore });
  }
  return strokes;
}

/** Draws the edges on one set of layers. The more there are, the fainter each is. */
function drawEdges(layers, scene, edges) {
  fillLayer(`${layers}edges`, edgeStrokes(scene, edges), {
    x0: ({ edge }) => pointOnEdge(scene, edge, 0)[0],
    y0: ({ edge }) => pointOnEdge(scene, edge, 0)[1],
    x1: ({ edge }) => pointOnEdge(scene, edge, 1)[0],
    y1: ({ edge }) => pointOnEdge(scene, edge, 1)[1],
    cx: ({ edge }) => controlPoint(scene, edge)[0],
    cy: ({ edge }) => controlPoint(scene, edge)[1],
    line_color: ({ color }) => color,
    line_width: ({ width }) => width,
  });
  const opacity = Math.min(EDGE_OPACITY_SCALE / Math.sqrt(edges.length), 1);
  styleLayer(`${layers}edges`, { line_alpha: Math.max(opacity, LEAST_EDGE_OPACITY) });
}

/** The angle by which a triangle that points up must turn, to point along an edge at a place. */
function headAngle(scene, edge, along, toPixel) {
  const smallStep = 0.01;
  const [behindX, behindY] = toPixel(pointOnEdge(scene, edge, along - smallStep));
  const [aheadX, aheadY] = toPixel(pointOnEdge(scene, edge, along + smallStep));
  return Math.atan2(behindX - aheadX, behindY - aheadY);
}

/** The point and the angle of an edge's arrowhead. Null if it would touch a `taken` patch. */
function placeHead(scene, edge, taken, toPixel) {
  for (const along of HEAD_PLACES) {
    const point = pointOnEdge(scene, edge, along);
    if (isClear(patchAround(toPixel(point), HEAD_REACH), taken)) {
      return { point, angle: headAngle(scene, edge, along, toPixel) };
    }
  }
  return null;
}

/** Draws arrowheads on one set of layers. Among many edges, only the marked chain gets them. */
function drawHeads(layers, scene, edges, taken) {
  const toPixel = projection();
  const { ink } = themeColors();
  const edgesWithHeads = edges.length <= MANY_EDGES ? edges : scene.markedEdges;
  const heads = [];
  for (const edge of edgesWithHeads) {
    const place = placeHead(scene, edge, taken, toPixel);
    if (place === null) continue;
    if (scene.markedEdges.includes(edge)) {
      heads.push({ ...place, size: HEAD_SIZE.onChain, color: ink });
    } else {
      heads.push({ ...place, size: HEAD_SIZE.usual, color: network.edgeColor[edge] });
    }
  }
  fillLayer(`${layers}heads`, heads, {
    x: ({ point }) => point[0],
    y: ({ point }) => point[1],
    angle: ({ angle }) => angle,
    size: ({ size }) => size,
    fill_color: ({ color }) => color,
  });
}

/** The nodes in view that may get a name, the most important first. */
function nodesToName(scene) {
  const { view } = scene;
  let candidates = [...scene.nodes];
  if (!scene.isRing) {
    if (view.observer !== null) candidates.push(view.observer);
    candidates = candidates.concat(view.notable, largestFirst);
  }
  return unique(candidates).filter((node) => isInView(scene.pointOf(node)));
}

/** How many names to show. In a crowd, a name for every gap would hide the nodes. */
function nameLimit(scene, countInView) {
  const isCrowd = countInView > CROWD_SIZE && !scene.isRing;
  if (!isCrowd) return MOST_NAMES;
  return Math.min(NAMES_IN_CROWD * magnification(), MOST_NAMES) + scene.markedNodes.length;
}

/** The patches that no name or arrowhead may cover: that of the chosen node, if there is one. */
function reservedPatches(scene) {
  if (scene.chosen === null) return [];
  const toPixel = projection();
  const pixel = toPixel(scene.pointOf(scene.chosen));
  // A pixel less than its radius, so that its own name can stand right over it.
  return [patchAround(pixel, diameterOf(scene, scene.chosen) / 2 - 1)];
}

/** A map from each node that gets a name to the patch of that name. */
function findNamePatches(scene, reserved) {
  const toPixel = projection();
  const nodes = nodesToName(scene);
  const labelOf = (node) => ({
    text: shortenedName(network.names[node]),
    pixel: toPixel(scene.pointOf(node)),
    radius: markerSize(scene, node) / 2,
  });
  return placeNames(nodes, nameLimit(scene, nodes.length), labelOf, reserved);
}

/** Draws the names of these nodes on one set of layers. The chosen name has inverted colours. */
function drawNames(layers, scene, nodes) {
  const { ink, paper } = themeColors();
  fillLayer(`${layers}names`, nodes, {
    x: (node) => scene.pointOf(node)[0],
    y: (node) => scene.pointOf(node)[1],
    text: (node) => shortenedName(network.names[node]),
    y_offset: (node) => namePatches.get(node).drop,
    text_font_style: (node) => (scene.markedNodes.includes(node) ? "bold" : "normal"),
    text_color: (node) => (node === scene.chosen ? paper : ink),
    background_fill_color: (node) => (node === scene.chosen ? ink : paper),
  });
}

/** A copy in the order of painting. What matters most is painted last, and so on top. */
function inPaintingOrder(mostImportantFirst) {
  return [...mostImportantFirst].reverse();
}

/** Draws the names and the arrowheads, which depend on the zoom. */
function drawDetails() {
  const scene = paintedScene;
  if (scene === null) return;
  const reserved = reservedPatches(scene);
  namePatches = findNamePatches(scene, reserved);

  const standingOut = new Set(scene.nodes);
  const named = [...namePatches.keys()];
  const namedBelow = named.filter((node) => !standingOut.has(node));
  const namedAbove = named.filter((node) => standingOut.has(node));
  drawNames(BELOW, scene, namedBelow);
  drawNames(ABOVE, scene, namedAbove);

  const taken = [...reserved, ...namePatches.values()];
  drawHeads(BELOW, plainScene(scene.view), allEdges, taken);
  drawHeads(ABOVE, scene, inPaintingOrder(scene.edges), taken);
}

/** Fades the whole network while a node is chosen. */
function drawVeil(scene) {
  const reaches = scene.chosen === null ? [] : [VEIL_REACH];
  fillLayer("veil", reaches, {
    left: (reach) => -reach,
    right: (reach) => reach,
    top: (reach) => reach,
    bottom: (reach) => -reach,
  });
  styleLayer("veil", { fill_color: themeColor("paper"), line_color: null });
}

/** Draws what is the same in every scene. */
function drawFixedParts(view) {
  drawEdges(BELOW, plainScene(view), allEdges);
  styleLayer(`${BELOW}heads`, { line_color: null });
  styleLayer(`${ABOVE}heads`, { line_color: null });
  styleLayer(`${BELOW}names`, { background_fill_alpha: 0.8 });
  styleLayer(`${ABOVE}names`, { background_fill_alpha: 1 });
}

/** Paints a scene. Of the whole network, it draws again only what has changed. */
export function paint(scene) {
  const isFirst = paintedScene === null;
  const isNewView = isFirst || scene.view !== paintedScene.view;
  paintedScene = scene;

  if (isFirst) drawFixedParts(scene.view);
  if (isNewView) drawNodes(BELOW, plainScene(scene.view), allNodes);
  for (const name of ["edges", "heads", "nodes"]) {
    showLayer(`${BELOW}${name}`, !scene.isRing);
  }
  drawVeil(scene);
  drawEdges(ABOVE, scene, inPaintingOrder(scene.edges));
  drawNodes(ABOVE, scene, inPaintingOrder(scene.nodes));
  drawDetails();
  byId("key-chain").hidden = scene.markedEdges.length === 0;
  byId("key-ring").hidden = scene.vouchers.size === 0;
}

/** Paints the same scene in the colours of a new theme. */
function paintInNewTheme() {
  if (paintedScene === null) return;
  drawNodes(BELOW, plainScene(paintedScene.view), allNodes);
  paint(paintedScene);
}

whenMoved(drawDetails);
matchMedia("(prefers-color-scheme: dark)").onchange = paintInNewTheme;
