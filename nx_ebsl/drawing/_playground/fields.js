// Boxes to type in and menus, which edit the state as they are used.

import { byId } from "./dom.js";
import { hideNotice, refusalOf, showNotice, tryEdit } from "./notice.js";
import { commit, endGesture, showAgain, store } from "./store.js";

/**
 * A box whose text takes effect with each key. While the text is refused, the state is
 * as it was before the typing began, and the element `problemId` says why.
 */
export class TextField {
  /** `read` gives the text from a state, and `edit` a new state from one and a text. */
  constructor(id, problemId, read, edit) {
    this.box = byId(id);
    this.problem = byId(problemId);
    this.read = read;
    this.edit = edit;
    // The state before the typing began; null if nobody is typing.
    this.before = null;
    this.box.addEventListener("input", () => this.takeText());
    this.box.addEventListener("blur", () => this.finish());
    this.box.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && !this.isRefused()) {
        this.finish();
      }
    });
  }

  /** Whether the text in the box was refused. */
  isRefused() {
    return this.box.ariaInvalid === "true";
  }

  /** Apply the text as it stands now. */
  takeText() {
    this.before ??= store.state;
    const refusal = refusalOf(() => commit(this.edit(this.before, this.box.value), this));
    if (refusal === null) {
      hideNotice();
    } else {
      commit(this.before, this);
    }
    this.box.ariaInvalid = String(refusal !== null);
    this.problem.textContent = refusal ?? "";
  }

  /** End the typing. A text that was refused gives way to the value that holds. */
  finish() {
    if (this.before === null) {
      return;
    }
    if (this.isRefused()) {
      showNotice(`${this.problem.textContent} Nothing was changed.`);
    }
    this.before = null;
    this.box.ariaInvalid = "false";
    this.problem.textContent = "";
    endGesture();
    this.show(store.state);
  }

  /** Show the state's value, unless somebody is typing. */
  show(state) {
    if (this.before === null) {
      this.box.value = this.read(state);
    }
  }
}

/** End any typing. This must come before whatever else changes the state. */
export function finishTyping() {
  const focused = document.activeElement;
  if (focused instanceof HTMLInputElement || focused instanceof HTMLTextAreaElement) {
    focused.dispatchEvent(new FocusEvent("blur"));
  }
}

/** End the typing at a press elsewhere. A finger on a slider does not move the focus. */
export function watchTyping() {
  document.addEventListener("pointerdown", (event) => {
    // The picture does this later, since that may change the mark that is pressed.
    if (event.target !== document.activeElement && !byId("picture").contains(event.target)) {
      finishTyping();
    }
  });
}

/** Let a menu or a check box edit the state. `edit` gets the state and the control. */
export function bindControl(id, edit) {
  const control = byId(id);
  control.addEventListener("change", () => {
    tryEdit((state) => edit(state, control));
    // If the edit was refused, the control must go back to what holds.
    showAgain();
  });
}
