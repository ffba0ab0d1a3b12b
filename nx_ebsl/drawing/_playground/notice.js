// The message that says why something was not done.

import { byId } from "./dom.js";
import { Refusal } from "./network.js";
import { commit, store } from "./store.js";

/** Show a message, until it is closed or an edit succeeds. */
export function showNotice(text) {
  byId("notice-text").textContent = text;
  byId("notice").hidden = false;
}

/** Take the message away. */
export function hideNotice() {
  byId("notice").hidden = true;
}

/** Run an action. Return the message if it is refused, and else null. */
export function refusalOf(action) {
  try {
    action();
    return null;
  } catch (error) {
    if (error instanceof Refusal) {
      return error.message;
    }
    throw error;
  }
}

/** Make an edit, which is a function from state to state. If it is refused, say why. */
export function tryEdit(edit, gesture = null) {
  const refusal = refusalOf(() => commit(edit(store.state), gesture));
  if (refusal === null) {
    hideNotice();
  } else {
    showNotice(refusal);
  }
}
