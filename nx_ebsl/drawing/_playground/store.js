// The current state, and those that Undo and Redo lead to. A state is never changed.
//
// A *gesture* is a run of edits that are undone together, such as one drag of a slider.

import { writeAddress } from "./address.js";

/** Within a gesture, the address follows after a pause of this many milliseconds. */
const ADDRESS_DELAY = 200;

export const store = {
  state: null,
  past: [],
  future: [],
  // While an edge is being drawn: { from }, which is null until its first node is chosen.
  drawing: null,
};

let openGesture = null;
let addressTimer = null;
let showStore = null;

/** Start on a state. `show` is called now, and after each change. */
export function openStore(state, show) {
  store.state = state;
  showStore = show;
  showStore();
}

/** Show the same state again, such as in a window of another size. */
export function showAgain() {
  showStore();
}

/** Go on to another state, as a step that can be undone. */
export function commit(state, gesture = null) {
  if (isSameState(state, store.state)) {
    return;
  }
  if (gesture === null || gesture !== openGesture) {
    store.past.push(store.state);
  }
  openGesture = gesture;
  store.future = [];
  store.drawing = null;
  moveTo(state);
}

/** End the gesture, so that the next edit is a step of its own. */
export function endGesture() {
  if (openGesture === null) {
    return;
  }
  openGesture = null;
  if (isSameState(store.past.at(-1), store.state)) {
    store.past.pop();
    showStore();
  }
  clearTimeout(addressTimer);
  writeAddress(store.state);
}

/** Change what is selected, or the round. That is no step to undo. */
export function changeView(changes) {
  endGesture();
  store.drawing = null;
  moveTo({ ...store.state, ...changes });
}

/** Start, go on with or stop the drawing of an edge. */
export function setDrawing(drawing) {
  store.drawing = drawing;
  showStore();
}

/** Take the last step back. */
export function undo() {
  travel(store.past, store.future);
}

/** Take the step again that was last taken back. */
export function redo() {
  travel(store.future, store.past);
}

/** Go to the last state of one list, and leave the current one in the other. */
function travel(from, to) {
  endGesture();
  if (from.length > 0) {
    to.push(store.state);
    store.drawing = null;
    moveTo(from.pop());
  }
}

/** Show a state, and put it into the address. */
function moveTo(state) {
  store.state = state;
  showStore();
  clearTimeout(addressTimer);
  if (openGesture === null) {
    writeAddress(state);
  } else {
    addressTimer = setTimeout(() => writeAddress(store.state), ADDRESS_DELAY);
  }
}

/** Whether two states hold the same. */
function isSameState(one, other) {
  return JSON.stringify(one) === JSON.stringify(other);
}
