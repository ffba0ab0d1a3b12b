// What the mouse, a finger, the keys and the buttons can all do to the network.

import { withNewEdge, withNewNode, without } from "./edits.js";
import { freePosition } from "./geometry.js";
import { checkSize } from "./network.js";
import { hideNotice, refusalOf, showNotice, tryEdit } from "./notice.js";
import { currentFrame } from "./picture.js";
import { changeView, setDrawing, store } from "./store.js";

/** Add a node at a position, or else where there is room. */
export function addNode(position = null) {
  tryEdit((state) => {
    return withNewNode(state, position ?? freePosition(state.nodes, currentFrame(state)));
  });
}

/** Begin to draw an edge from a node; or, for null, from one that is yet to be chosen. */
export function startEdge(from) {
  const { nodes, edges } = store.state;
  let refusal = refusalOf(() => checkSize(nodes.length, edges.length + 1));
  if (nodes.length < 2) {
    refusal = "An edge needs two nodes. Add those first.";
  }
  if (refusal === null) {
    hideNotice();
    setDrawing({ from });
  } else {
    showNotice(refusal);
  }
}

/** Select a node or an edge. While an edge is being drawn, a node is its next end. */
export function choose(item) {
  const { drawing } = store;
  if (drawing === null || item.type === "edge") {
    changeView({ selected: item });
  } else if (drawing.from === null) {
    setDrawing({ from: item.index });
  } else {
    tryEdit((state) => withNewEdge(state, drawing.from, item.index));
  }
}

/** Delete a node or an edge. */
export function remove(item) {
  tryEdit((state) => without(state, item));
}

/** The node, edge or grip that an element of the picture is part of; or null. */
export function itemAt(element) {
  const mark = element?.closest("[data-type]");
  if (!mark) {
    return null;
  }
  return { type: mark.dataset.type, index: Number(mark.dataset.index) };
}
