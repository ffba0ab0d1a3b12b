// The section with the worked calculation, and the switches that hide it for an exercise.

import { METHODS } from "./answers.js";
import { byId, html, updateChildren } from "./dom.js";
import { withHidden } from "./edits.js";
import { bindControl } from "./fields.js";
import { showAgain } from "./store.js";
import { classicWorking, ebslWorking, flowWorking } from "./working.js";

const WORKINGS = { ebsl: ebslWorking, classic: classicWorking, flow: flowWorking };

let workedMethod = "ebsl";
// What the section shows now. To drag a node changes none of it.
let shownWorking = {};

/** Let the switches and the buttons for the methods do their work. */
export function watchCalculation() {
  for (const part of ["calculation", "answers"]) {
    bindControl(`hide-${part}`, (state, box) => withHidden(state, part, box.checked));
  }
  for (const method of Object.keys(METHODS)) {
    byId(`work-${method}`).addEventListener("click", () => {
      workedMethod = method;
      showAgain();
    });
  }
}

/** Show the calculation of the chosen method, unless it is hidden. */
export function showCalculation(state, answers) {
  // The calculation ends in the answer, so it is hidden with that.
  const hidesAnswers = state.hidden.includes("answers");
  const isHidden = hidesAnswers || state.hidden.includes("calculation");
  byId("hide-answers").checked = hidesAnswers;
  byId("hide-calculation").checked = isHidden;
  byId("hide-calculation").disabled = hidesAnswers;
  byId("work-methods").hidden = isHidden;
  for (const method of Object.keys(METHODS)) {
    byId(`work-${method}`).ariaPressed = String(method === workedMethod);
  }

  const method = isHidden ? null : workedMethod;
  if (shownWorking.answers === answers && shownWorking.method === method) {
    return;
  }
  shownWorking = { answers, method };
  let parts;
  if (isHidden) {
    parts = [html("p", {}, "The calculation is hidden. Work it out by hand, and then compare.")];
  } else if (answers.obstacle !== null) {
    parts = [html("p", {}, answers.obstacle)];
  } else {
    parts = WORKINGS[method](state, answers);
  }
  updateChildren(byId("working"), parts);
}
