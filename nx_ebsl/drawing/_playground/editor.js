// The strip under the picture, which edits the selected node or edge.

import { addNode, remove, startEdge } from "./actions.js";
import { byId, fillMenu } from "./dom.js";
import { withEdgeChanged, withNodeNamed, withRole } from "./edits.js";
import { bindControl, TextField } from "./fields.js";
import { cheapestOf } from "./geometry.js";
import { tryEdit } from "./notice.js";
import { focusMark } from "./picture.js";
import { endGesture, setDrawing, store } from "./store.js";
import { shortName, typedNumber } from "./text.js";

/** The amounts at which a slider stops. Any other can be typed. */
const SLIDER_STOPS = [
  0, 0.1, 0.2, 0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90, 100,
  150, 200, 300, 400, 500, 600, 700, 800, 900, 1000, 2000, 3000, 5000, 10000,
];
const AMOUNTS = ["p", "n"];

const amountFields = AMOUNTS.map((symbol) => {
  return new TextField(
    `edge-${symbol}`,
    "editor-problem",
    (state) => String(selectedOf(state, "edge")?.[symbol] ?? ""),
    (state, text) => withSelectedEdge(state, { [symbol]: typedNumber(text) }),
  );
});
const nameField = new TextField(
  "node-name",
  "editor-problem",
  (state) => selectedOf(state, "node")?.name ?? "",
  (state, text) => withNodeNamed(state, state.selected.index, text.trim()),
);

/** The selected node or edge, if it is of this type; or else null. */
function selectedOf(state, type) {
  if (state.selected?.type !== type) {
    return null;
  }
  const items = type === "node" ? state.nodes : state.edges;
  return items[state.selected.index];
}

/** The state, with some changes to the selected edge. */
function withSelectedEdge(state, changes) {
  return withEdgeChanged(state, state.selected.index, changes);
}

/** The entries of a menu of all nodes. */
export function nodeEntries(state) {
  return state.nodes.map((node, index) => [String(index), shortName(node.name, 24)]);
}

/** Let the editor's controls, and the two buttons that add, do their work. */
export function watchEditor() {
  byId("add-node").addEventListener("click", () => addNode());
  byId("add-edge").addEventListener("click", () => {
    if (store.drawing === null) {
      startEdgeByButton(null);
    } else {
      setDrawing(null);
    }
  });
  byId("node-edge").addEventListener("click", () => startEdgeByButton(store.state.selected.index));
  byId("stop-drawing").addEventListener("click", () => setDrawing(null));
  for (const type of ["node", "edge"]) {
    byId(`delete-${type}`).addEventListener("click", () => {
      remove(store.state.selected);
      byId("picture").focus({ preventScroll: true });
    });
  }
  for (const role of ["observer", "target"]) {
    byId(`make-${role}`).addEventListener("click", () => {
      tryEdit((state) => withRole(state, role, state.selected.index));
    });
  }
  for (const end of ["from", "to"]) {
    bindControl(`edge-${end}`, (state, menu) =>
      withSelectedEdge(state, { [end]: Number(menu.value) }),
    );
  }
  bindControl("edge-kind", (state, menu) => withSelectedEdge(state, { kind: menu.value }));
  AMOUNTS.forEach(watchSlider);
}

/** Begin an edge, and put the focus on the nodes, so that the keys can finish it. */
function startEdgeByButton(from) {
  startEdge(from);
  if (store.drawing !== null) {
    focusMark({ type: "node", index: from ?? 0 });
  }
}

/** Let a slider set p or n. One drag is one step to undo. */
function watchSlider(symbol) {
  const slider = byId(`slide-${symbol}`);
  slider.max = SLIDER_STOPS.length - 1;
  slider.addEventListener("input", () => {
    const amount = SLIDER_STOPS[slider.valueAsNumber];
    tryEdit((state) => withSelectedEdge(state, { [symbol]: amount }), slider);
  });
  slider.addEventListener("change", endGesture);
}

/** Put the keyboard's focus into the editor. */
export function focusEditor() {
  const box = byId(store.state.selected?.type === "node" ? "node-name" : "edge-p");
  box.focus();
  box.select();
}

/** Show the part of the editor that suits the selection. */
export function showEditor(state, drawing) {
  let part = state.selected?.type ?? "idle";
  if (drawing !== null) {
    part = "drawing";
  }
  for (const each of ["idle", "drawing", "node", "edge"]) {
    byId(`${each}-editor`).hidden = each !== part;
  }
  byId("add-edge").ariaPressed = String(drawing !== null);

  if (part === "drawing") {
    showPrompt(state, drawing);
  } else if (part === "node") {
    nameField.show(state);
    byId("make-observer").ariaPressed = String(state.selected.index === state.observer);
    byId("make-target").ariaPressed = String(state.selected.index === state.target);
  } else if (part === "edge") {
    showEdgeControls(state, selectedOf(state, "edge"));
  }
}

/** Say which end of a new edge is to be chosen next. */
function showPrompt(state, { from }) {
  let prompt = "New edge: choose the node that gives the rating.";
  if (from !== null) {
    prompt = `New edge: choose the node that ${shortName(state.nodes[from].name)} rates.`;
  }
  byId("prompt").textContent = prompt;
}

/** Show an edge's ends, kind and evidence. */
function showEdgeControls(state, edge) {
  fillMenu(byId("edge-from"), nodeEntries(state), String(edge.from));
  fillMenu(byId("edge-to"), nodeEntries(state), String(edge.to));
  byId("edge-kind").value = edge.kind;
  for (const field of amountFields) {
    field.show(state);
  }
  for (const symbol of AMOUNTS) {
    const slider = byId(`slide-${symbol}`);
    const amount = Math.min(edge[symbol], SLIDER_STOPS.at(-1));
    const nearest = cheapestOf(SLIDER_STOPS, (stop) => Math.abs(stop - amount));
    slider.value = SLIDER_STOPS.indexOf(nearest);
    slider.ariaValueText = String(edge[symbol]);
  }
}
