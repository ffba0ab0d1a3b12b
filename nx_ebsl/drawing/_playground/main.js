// Start the page, and show every part of it again after each change.

import { stateInFragment } from "./address.js";
import { answersTo } from "./answers.js";
import { showCalculation, watchCalculation } from "./calculation.js";
import { byId } from "./dom.js";
import { showEditor, watchEditor } from "./editor.js";
import { finishTyping, watchTyping } from "./fields.js";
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

/** Show the store. The picture is first, as it can be measured cheaply before any change. */
function showAll() {
  const { state, drawing } = store;
  const answers = answersTo(state);
  showPicture(state, answers, drawing);
  showHeader(state);
  showQuestion(state);
  showVerdicts(state, answers);
  showTriangle(state, answers);
  showReasons(state, answers);
  showRounds(state, answers);
  showEditor(state, drawing);
  showCalculation(state, answers);
  showShare(state);
}

/** The state at the end of an address, or else the page's own. If broken, `fallback`. */
function addressedState(fragment, fallback) {
  if (fragment === "") {
    return stateOf(GIVEN.start);
  }
  let state = fallback;
  const refusal = refusalOf(() => {
    state = stateInFragment(fragment);
  });
  if (refusal !== null) {
    showNotice(`This link cannot be opened, so you see another network. ${refusal}`);
  }
  return state;
}

/** Follow a link that was put into the address bar. Undo leads back from it. */
function followLink(event) {
  finishTyping();
  cancelPress();
  hideNotice();
  // The address itself may have been written again since, by an edit that was under way.
  commit(addressedState(new URL(event.newURL).hash, store.state));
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
watchTyping();
// If the other parts change the room for the picture, it is painted again.
new ResizeObserver(showAgain).observe(byId("stage"));
openStore(addressedState(location.hash, stateOf(GIVEN.start)), showAll);
addEventListener("hashchange", followLink);
