// Fills the layers of Bokeh's plot, and turns the pointer's place into a node.
import { byId } from "./dom.js";

const FEW_EDGES = 400;
const FEW_NAMES = 80;
const INK = "#222222";

export async function createMap(network, choose) {
  await Bokeh.embed.embed_item(network.plot, "plot");
  const model = (name) => Bokeh.documents[0].get_model_by_name(name);
  const { x_range: across, y_range: up } = model("plot");
  const { x, y, source, target } = network;
  const box = byId("plot");
  const me = getComputedStyle(box).getPropertyValue("--me");
  let view;

  function fill(name, items, columns) {
    const pairs = Object.entries(columns).map(([key, get]) => [key, items.map(get)]);
    model(name).data = Object.fromEntries(pairs);
  }

  // The point at t on an edge, which bends away from others between the same nodes.
  function along(edge, t, reach = 4 * t * (1 - t)) {
    const [u, v] = [source[edge], target[edge]];
    const [dx, dy, bend] = [x[v] - x[u], y[v] - y[u], reach * network.bend[edge]];
    return [x[u] + t * dx - bend * dy, y[u] + t * dy + bend * dx];
  }

  function drawEdges(prefix, edges) {
    const few = edges.length <= FEW_EDGES;
    const color = (e) => network.edgeColor[e];
    fill(`${prefix}edges`, edges, {
      x0: (e) => x[source[e]],
      y0: (e) => y[source[e]],
      x1: (e) => x[target[e]],
      y1: (e) => y[target[e]],
      cx: (e) => along(e, 0.5, 2)[0],
      cy: (e) => along(e, 0.5, 2)[1],
      color,
      width: (e) => (few ? 1.5 : 0.6) * (1 + network.functional[e]),
    });
    fill(`${prefix}heads`, few ? edges : [], {
      x_start: (e) => along(e, 0.55)[0],
      y_start: (e) => along(e, 0.55)[1],
      x_end: (e) => along(e, 0.6)[0],
      y_end: (e) => along(e, 0.6)[1],
      color,
    });
  }

  function drawNodes(prefix, nodes, named, chosen) {
    const seed = (i) => view.before && network.seeds.includes(i);
    const marked = (i) => i === chosen || i === view.observer || seed(i);
    const size = (i) => Math.max(network.size[i], marked(i) ? 14 : prefix ? 7 : 0);
    fill(`${prefix}nodes`, nodes, {
      x: (i) => x[i],
      y: (i) => y[i],
      size,
      color: (i) => (i === view.observer ? me : view.color[i]),
      marker: (i) => (network.thing[i] ? "square" : "circle"),
      rim: (i) => (seed(i) && i !== chosen ? me : size(i) > 9 ? INK : "white"),
      rim_width: (i) => (marked(i) ? 3 : 0.6),
    });
    fill(
      `${prefix}names`,
      [...new Set(named)].filter((i) => i >= 0),
      {
        x: (i) => x[i],
        y: (i) => y[i],
        text: (i) => network.names[i].replace(/^(.{28}).{2,}$/su, "$1…"),
        drop: (i) => size(i) / 2 + 3,
      },
    );
  }

  function look(middleX, middleY, width, height) {
    across.setv({ start: middleX - width / 2, end: middleX + width / 2 });
    up.setv({ start: middleY - height / 2, end: middleY + height / 2 });
  }

  const span = (range) => range.end - range.start;
  const middle = (range) => (range.start + range.end) / 2;
  const zoom = (by) => look(middle(across), middle(up), by * span(across), by * span(up));
  const fit = () => look(0.5, 0.49, 1 + 110 / box.clientWidth, 1 + 100 / box.clientHeight);
  byId("zoom-in").onclick = () => zoom(0.6);
  byId("zoom-out").onclick = () => zoom(1 / 0.6);
  byId("fit").onclick = fit;

  function nodeAt(event) {
    const { left, bottom, width, height } = box.getBoundingClientRect();
    let [found, least] = [-1, 8];
    for (let i = 0; i < x.length; i++) {
      const dx = left + ((x[i] - across.start) / span(across)) * width - event.clientX;
      const dy = bottom - ((y[i] - up.start) / span(up)) * height - event.clientY;
      const gap = Math.hypot(dx, dy) - network.size[i] / 2;
      if (gap < least) [found, least] = [i, gap];
    }
    return found;
  }

  let pressed;
  const capture = { capture: true };
  box.addEventListener(
    "pointerdown",
    (event) => {
      pressed = event;
    },
    capture,
  );
  box.addEventListener(
    "pointerup",
    (event) => {
      const moved =
        pressed && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY);
      if (moved < 5) choose(nodeAt(event));
    },
    capture,
  );
  box.addEventListener(
    "pointermove",
    (event) => {
      const [tip, node] = [byId("tip"), event.buttons ? -1 : nodeAt(event)];
      tip.hidden = node < 0 || !view;
      if (tip.hidden) return;
      const { left, top, width } = box.getBoundingClientRect();
      tip.textContent = `${network.names[node]}: ${view.expectation[node]}`;
      tip.style.left = `${Math.min(event.clientX - left + 12, width - tip.offsetWidth)}px`;
      tip.style.top = `${event.clientY - top + 12}px`;
    },
    capture,
  );
  box.onpointerleave = () => {
    byId("tip").hidden = true;
  };

  fit();
  drawEdges("", [...source.keys()]);
  return {
    show(next) {
      view = next;
      const all = [...x.keys()];
      const named = all.length <= FEW_NAMES ? all : [view.observer, ...view.notable];
      drawNodes("", all, named, -1);
    },
    highlight(node, edges) {
      const nodes = node < 0 ? [] : [...edges.map((e) => source[e]), node];
      model("veil").visible = node >= 0;
      drawEdges("chosen ", edges);
      drawNodes("chosen ", nodes, [...nodes.slice(0, 12), node], node);
      const outside = (value, range) => value < range.start || value > range.end;
      if (node >= 0 && (outside(x[node], across) || outside(y[node], up))) {
        look(x[node], y[node], span(across), span(up));
      }
    },
  };
}
