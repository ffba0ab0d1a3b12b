// Paints a scene: the whole network below, and what stands out on the "chosen" layers above.
import { inView, magnification, projection, whenMoved } from "./camera.js";
import { allEdges, allNodes, network } from "./data.js";
import { byId } from "./dom.js";
import { around, overlap, shortened, withRoom } from "./names.js";
import { box, fill, model, restyle, themed } from "./plot.js";
import { along, wholeScene } from "./scene.js";

const FEW_EDGES = 400;
const FEW_NAMES = 80;
const seeds = new Set(network.seeds);
const bySize = [...allNodes].sort((a, b) => network.size[b] - network.size[a]);

// What is painted now, and where its names are.
export let scene;
export let namePatches = new Map();

const isSeed = (view, i) => view.before && seeds.has(i);
const isMarked = ({ view, chosen }, i) => i === chosen || i === view.observer || isSeed(view, i);

export function diameter(of, i) {
  if (of.isRing) return Math.max(Math.min(box.clientHeight / of.nodes.length, 22), 7);
  const least = isMarked(of, i) ? 14 : of.path.includes(i) ? 11 : of.nodes.length ? 7 : 0;
  return Math.max(network.size[i], least);
}

function drawEdges(prefix, of, edges) {
  const [few, ink] = [edges.length <= FEW_EDGES, themed("ink")];
  // An edge of the chain is a broad line of ink, with its own colour along the middle.
  const lines = [...edges, ...of.chain].map((e, i) => ({
    e,
    isInk: i < edges.length && of.chain.includes(e),
  }));
  const point = (t, axis, reach) => (line) => along(of, line.e, t, reach)[axis];
  const width = few ? (edges.length > 50 ? 1 : 1.5) : 0.6;
  fill(`${prefix}edges`, lines, {
    x0: point(0, 0),
    y0: point(0, 1),
    x1: point(1, 0),
    y1: point(1, 1),
    cx: point(0.5, 0, 2),
    cy: point(0.5, 1, 2),
    line_color: ({ e, isInk }) => (isInk ? ink : network.edgeColor[e]),
    line_width: ({ e, isInk }) =>
      isInk ? 6 : of.chain.includes(e) ? 2 : width * (1 + network.functional[e]),
  });
  const alpha = Math.max(Math.min(45 / Math.sqrt(edges.length), 1), 0.15);
  restyle(`${prefix}edges`, { line_alpha: alpha });
}

// An arrowhead is left out where it would touch a name, or the chosen node.
function drawHeads(prefix, of, edges, clear) {
  const [pixel, ink] = [projection(), themed("ink")];
  const heads = (edges.length <= FEW_EDGES ? edges : of.chain).flatMap((e) => {
    const isFree = (t) => !clear.some((x) => overlap(x, around(pixel(along(of, e, t)), 6)));
    const t = [0.58, 0.4].find(isFree);
    if (t === undefined) return [];
    const [[x0, y0], [x1, y1]] = [t - 0.01, t + 0.01].map((s) => pixel(along(of, e, s)));
    return { e, point: along(of, e, t), angle: Math.atan2(x0 - x1, y0 - y1) };
  });
  fill(`${prefix}heads`, heads, {
    x: ({ point }) => point[0],
    y: ({ point }) => point[1],
    angle: ({ angle }) => angle,
    size: ({ e }) => (of.chain.includes(e) ? 15 : 8),
    fill_color: ({ e }) => (of.chain.includes(e) ? ink : network.edgeColor[e]),
  });
}

function drawNodes(prefix, of, nodes) {
  const [me, ink, paper] = ["me", "ink", "paper"].map(themed);
  const { view, chosen } = of;
  const rim = (i) => (diameter(of, i) > 9 ? ink : paper);
  fill(`${prefix}nodes`, nodes, {
    x: (i) => of.at(i)[0],
    y: (i) => of.at(i)[1],
    size: (i) => diameter(of, i) * (of.vouchers.has(i) ? 1.4 : 1),
    marker: (i) => (of.vouchers.has(i) ? "diamond" : network.thing[i] ? "square" : "circle"),
    fill_color: (i) => (i === view.observer ? me : view.color[i]),
    line_color: (i) => (isSeed(view, i) && i !== chosen ? me : rim(i)),
    line_width: (i) => (isMarked(of, i) ? 3 : 0.6),
  });
  restyle(`${prefix}heads`, { line_color: null });
  restyle(`${prefix}names`, { background_fill_alpha: prefix ? 1 : 0.8 });
}

// Names and arrowheads depend on the zoom.
function drawDetails() {
  if (!scene) return;
  const { view, chosen, nodes, at } = scene;
  const [pixel, raised] = [projection(), new Set(nodes)];
  const others = scene.isRing ? [] : [view.observer, ...view.notable, ...bySize];
  const wanted = [...new Set([...nodes, ...others])].filter((i) => i >= 0 && inView(at(i)));
  // In a crowd, a name for every gap would hide the nodes.
  const isCrowd = wanted.length > FEW_NAMES && !scene.isRing;
  const most = isCrowd ? Math.min(16 * magnification(), 150) + scene.path.length : 150;
  const text = (i) => shortened(network.names[i]);
  const place = (i) => [...pixel(at(i)), diameter(scene, i) * (scene.vouchers.has(i) ? 0.7 : 0.5)];
  const kept = chosen < 0 ? [] : [around(pixel(at(chosen)), diameter(scene, chosen) / 2 - 1)];
  namePatches = withRoom(wanted, most, text, place, kept);
  const [ink, paper] = ["ink", "paper"].map(themed);
  const named = [...namePatches.keys()];
  for (const prefix of ["", "chosen "]) {
    const these = named.filter((i) => raised.has(i) === Boolean(prefix));
    fill(`${prefix}names`, these, {
      x: (i) => at(i)[0],
      y: (i) => at(i)[1],
      text,
      y_offset: (i) => namePatches.get(i).drop,
      text_font_style: (i) => (scene.path.includes(i) ? "bold" : "normal"),
      text_color: (i) => (i === chosen ? paper : ink),
      background_fill_color: (i) => (i === chosen ? ink : paper),
    });
  }
  const clear = [...kept, ...namePatches.values()];
  drawHeads("", wholeScene(view), allEdges, clear);
  drawHeads("chosen ", scene, [...scene.edges].reverse(), clear);
}

export function paint(next, isNewView = next.view !== scene?.view) {
  if (!scene) drawEdges("", wholeScene(next.view), allEdges);
  scene = next;
  if (isNewView) drawNodes("", wholeScene(scene.view), allNodes);
  for (const name of ["edges", "heads", "nodes"]) model(`${name} layer`).visible = !scene.isRing;
  const sides = { left: () => -9, right: () => 9, top: () => 9, bottom: () => -9 };
  fill("veil", scene.chosen < 0 ? [] : [0], sides);
  restyle("veil", { fill_color: themed("paper"), line_color: null });
  // What matters most is painted last, and so on top.
  drawEdges("chosen ", scene, [...scene.edges].reverse());
  drawNodes("chosen ", scene, [...scene.nodes].reverse());
  drawDetails();
  byId("key-chain").hidden = !scene.chain.length;
  byId("key-ring").hidden = !scene.vouchers.size;
}

whenMoved(drawDetails);
matchMedia("(prefers-color-scheme: dark)").onchange = () => scene && paint(scene, true);
