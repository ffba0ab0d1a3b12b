// The mouse and the finger in the picture.

import { addNode, choose, itemAt, startEdge } from "./actions.js";
import { byId } from "./dom.js";
import { withNodeAt } from "./edits.js";
import { finishTyping } from "./fields.js";
import { distance } from "./geometry.js";
import { tryEdit } from "./notice.js";
import { currentFrame, focusMark } from "./picture.js";
import { changeView, endGesture, store } from "./store.js";

/** A press that moves by fewer pixels than this is a click. */
const LEAST_DRAG = 5;

// The press that is going on, as { pointerId, item, start, hasMoved, ... }; or null.
let press = null;
// What the last press was on. A double click on nothing adds a node.
let lastPressed = null;

/** Listen to the pointer in the picture. */
export function watchPointer() {
  const picture = byId("picture");
  picture.addEventListener("pointerdown", onPress);
  picture.addEventListener("pointermove", onPointerMove);
  picture.addEventListener("pointerup", onRelease);
  picture.addEventListener("pointercancel", () => {
    press = null;
    endGesture();
  });
  picture.addEventListener("dblclick", (event) => {
    if (lastPressed === null) {
      addNode(currentFrame(store.state).positionOf(pointOfEvent(event)));
    }
  });
  // A finger on a node drags it. Anywhere else, it scrolls the page.
  const keepFromScrolling = (event) => {
    if (press?.item && press.item.type !== "edge") {
      event.preventDefault();
    }
  };
  picture.addEventListener("touchstart", keepFromScrolling, { passive: false });
}

/** Where in the picture an event took place. */
function pointOfEvent(event) {
  const { left, top } = byId("picture").getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** Note what is pressed. Nothing changes until the pointer moves or is lifted. */
function onPress(event) {
  if (!event.isPrimary || event.button !== 0) {
    return;
  }
  lastPressed = itemAt(event.target);
  const { pointerId } = event;
  press = { pointerId, item: lastPressed, start: pointOfEvent(event), hasMoved: false };
  // A change may replace the marks, so the picture must get the further events.
  byId("picture").setPointerCapture(pointerId);
}

/** Drag a node, or the loose end of a new edge. */
function onPointerMove(event) {
  const point = pointOfEvent(event);
  if (press?.pointerId === event.pointerId) {
    if (!press.hasMoved && distance(point, press.start) >= LEAST_DRAG) {
      startDrag();
    }
    if (press.grabbedAt !== undefined) {
      dragNode(point);
    }
  }
  const from = store.drawing?.from ?? null;
  if (from !== null) {
    const start = currentFrame(store.state).pointOf(store.state.nodes[from]);
    byId("new-edge").setAttribute("d", `M${start.x} ${start.y}L${point.x} ${point.y}`);
  }
}

/** Decide what a press does, now that it has moved. */
function startDrag() {
  const { item } = press;
  press.hasMoved = true;
  if (item === null || item.type === "edge") {
    return;
  }
  finishTyping();
  if (item.type === "node" && store.drawing === null) {
    press.grabbedAt = currentFrame(store.state).pointOf(store.state.nodes[item.index]);
  } else if ((store.drawing?.from ?? null) === null) {
    startEdge(item.index);
  }
}

/** Move the pressed node as far as the pointer has moved. */
function dragNode(point) {
  const { item, start, grabbedAt } = press;
  const moved = { x: grabbedAt.x + point.x - start.x, y: grabbedAt.y + point.y - start.y };
  tryEdit((state) => withNodeAt(state, item.index, currentFrame(state).positionOf(moved)), press);
}

/** End a drag, or take the press as a click. */
function onRelease(event) {
  if (press?.pointerId !== event.pointerId) {
    return;
  }
  const { item, hasMoved } = press;
  press = null;
  if (!hasMoved) {
    onClick(item);
    return;
  }
  endGesture();
  const landed = itemAt(document.elementFromPoint(event.clientX, event.clientY));
  if (store.drawing !== null && landed?.type === "node" && landed.index !== store.drawing.from) {
    choose(landed);
  }
}

/** Choose what was clicked. A click on nothing closes the editor. */
function onClick(item) {
  finishTyping();
  if (item === null) {
    changeView({ selected: null });
  } else if (item.type === "grip") {
    startEdge(item.index);
  } else {
    choose(item);
    focusMark(item);
  }
}

/** Forget a drag, whose node may be about to go. */
export function cancelPress() {
  press = null;
}
