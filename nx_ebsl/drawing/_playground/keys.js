// The keyboard.

import { choose, itemAt, remove } from "./actions.js";
import { byId } from "./dom.js";
import { focusEditor } from "./editor.js";
import { withNodeAt } from "./edits.js";
import { finishTyping } from "./fields.js";
import { hideNotice, tryEdit } from "./notice.js";
import { currentFrame, focusMark } from "./picture.js";
import { cancelPress } from "./pointer.js";
import { endGesture, redo, setDrawing, store, undo } from "./store.js";

/** The way in which each arrow key moves a node, by the size of the text. */
const ARROW_KEYS = new Map([
  ["ArrowLeft", { x: -1, y: 0 }],
  ["ArrowRight", { x: 1, y: 0 }],
  ["ArrowUp", { x: 0, y: -1 }],
  ["ArrowDown", { x: 0, y: 1 }],
]);

/** Listen to the keys. */
export function watchKeys() {
  document.addEventListener("keydown", onKeyAnywhere);
  byId("picture").addEventListener("keydown", onKeyInPicture);
  byId("picture").addEventListener("keyup", (event) => {
    if (ARROW_KEYS.has(event.key)) {
      endGesture();
    }
  });
}

/** Undo, redo and Escape. */
function onKeyAnywhere(event) {
  if (byId("share").open) {
    return;
  }
  const key = event.key?.toLowerCase();
  // With Alt, it may be AltGr and a letter such as ż.
  const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey;
  if (isCommand && (key === "z" || key === "y")) {
    event.preventDefault();
    finishTyping();
    cancelPress();
    hideNotice();
    if (key === "z" && !event.shiftKey) {
      undo();
    } else {
      redo();
    }
  } else if (key === "escape") {
    const isInEditor = byId("editor").contains(event.target);
    finishTyping();
    hideNotice();
    setDrawing(null);
    if (isInEditor && store.state.selected !== null) {
      focusMark(store.state.selected);
    }
  }
}

/** Choose, move or delete the node or edge that has the focus. */
function onKeyInPicture(event) {
  const item = itemAt(event.target);
  if (item === null || event.altKey || event.ctrlKey || event.metaKey) {
    return;
  }
  if (event.key === "Enter" || event.key === " ") {
    choose(item);
    if (store.drawing === null) {
      focusEditor();
    }
  } else if (event.key === "Delete" || event.key === "Backspace") {
    // A key that is held would delete one item after the other.
    if (!event.repeat) {
      cancelPress();
      remove(item);
    }
  } else if (ARROW_KEYS.has(event.key) && item.type === "node") {
    nudge(item.index, ARROW_KEYS.get(event.key));
  } else {
    return;
  }
  event.preventDefault();
}

/** Move a node a little. */
function nudge(node, direction) {
  const frame = currentFrame(store.state);
  const { x, y } = frame.pointOf(store.state.nodes[node]);
  const moved = { x: x + direction.x * frame.unit, y: y + direction.y * frame.unit };
  tryEdit((state) => withNodeAt(state, node, frame.positionOf(moved)), "arrow keys");
}
