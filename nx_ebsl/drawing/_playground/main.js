// Start the page, and show every part of it again after each change.

import { stateInFragment } from "./address.js";
import { answersTo } from "./answers.js";
import { showCalculation, watchCalculation } from "./calculation.js";
import { byId } from "./dom.js";
import { showEditor, watchEditor } from "./editor.js";
import { finishTyping } from "./fields.js";
import { GIVEN } from "./given.js";
import { showHeader, watchHeader } from "./header.js";
import { watchKeys } from "./keys.js";
import { hideNotice, refusalOf, showNotice } from "./notice.js";
import { showPicture } from "./picture.js";
import { cancelPress, watchPointer } from "./pointer.js";
import { showQuestion, watchQuestion } from "./question.js";
import { showReasons, watchReasons } from "./reasons.js";
import { stateOf } from "./record.js";
import { showRounds, watchRounds } from "./rounds.js";
import { cssColor } from "./shading.js";
import { showShare, watchShare } from "./share.js";
import { commit, openStore, showAgain, store } from "./store.js";
import { shadeTriangle, showTriangle } from "./triangle.js";
import { showVerdicts } from "./verdicts.js";

/** Show the store. The picture comes last, since the others may change its size. */
function showAll() {
  const { state, drawing } = store;
  const answers = answersTo(state);
  showHeader(state);
  showQuestion(state);
  showVerdicts(state, answers);
  showTriangle(state, answers);
  showReasons(state, answers);
  showRounds(state, answers);
  showEditor(state, drawing);
  showCalculation(state, answers);
  showShare(state);
  showPicture(state, answers, drawing);
}

/** The state in the address, or else the page's own. A broken link gives `fallback`. */
function addressedState(fallback) {
  if (location.hash === "") {
    return stateOf(GIVEN.start);
  }
  let state = fallback;
  const refusal = refusalOf(() => {
    state = stateInFragment(location.hash);
  });
  if (refusal !== null) {
    showNotice(`This link cannot be opened, so you see another network. ${refusal}`);
  }
  return state;
}

/** Follow a link that was put into the address bar. Undo leads back from it. */
function followLink() {
  // To end the typing writes the address, so the link is read first.
  hideNotice();
  const state = addressedState(store.state);
  finishTyping();
  cancelPress();
  commit(state);
}

for (const [name, channels] of Object.entries(GIVEN.colors)) {
  document.documentElement.style.setProperty(`--${name}`, cssColor(channels));
}
shadeTriangle();
watchHeader();
watchQuestion();
watchReasons();
watchRounds();
watchEditor();
watchCalculation();
watchShare();
watchPointer();
watchKeys();
openStore(addressedState(stateOf(GIVEN.start)), showAll);
addEventListener("hashchange", followLink);
new ResizeObserver(showAgain).observe(byId("stage"));
