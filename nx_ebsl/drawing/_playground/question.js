// The question that is asked: the observer, the target, the kind of trust, g and c.

import { byId, fillMenu } from "./dom.js";
import { nodeEntries } from "./editor.js";
import { withRole } from "./edits.js";
import { bindControl, TextField } from "./fields.js";
import { checkConstant, isThing, isUser, kindAsked } from "./network.js";
import { typedNumber } from "./text.js";

const ROLES = ["observer", "target"];

const constantField = new TextField(
  "c",
  "question-problem",
  (state) => String(state.c),
  (state, text) => {
    const c = typedNumber(text);
    checkConstant(c);
    return { ...state, c };
  },
);

/** Let the menus of the question do their work. */
export function watchQuestion() {
  for (const role of ROLES) {
    bindControl(role, (state, menu) => {
      return menu.value === "" ? state : withRole(state, role, Number(menu.value));
    });
  }
  bindControl("trust", (state, menu) => ({ ...state, trust: menu.value }));
  bindControl("g", (state, menu) => ({ ...state, g: menu.value }));
}

/** Show the question. */
export function showQuestion(state) {
  for (const role of ROLES) {
    const entries = nodeEntries(state);
    if (state[role] === null) {
      entries.unshift(["", `(${role})`]);
    }
    fillMenu(byId(role), entries, String(state[role] ?? ""));
  }
  // Only a node that is both a thing and a user has two kinds of trust.
  const { target, edges } = state;
  byId("trust").hidden = !(isThing(target, edges) && isUser(target, edges));
  byId("trust").value = kindAsked(state, target);
  byId("g").value = state.g;
  constantField.show(state);
}
