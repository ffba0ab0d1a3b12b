// Draws the header, the picture, the panel and the list from the one state.
import { bringIntoView, fitPicture } from "./camera.js";
import { unpack } from "./data.js";
import { byId } from "./dom.js";
import { forgetLastRow, showAnswer, showMatches } from "./focus.js";
import { drawHeader } from "./header.js";
import { bestMatch, drawList, markChosenRow } from "./list.js";
import { explainSubject, introduction } from "./panel.js";
import { paint } from "./picture.js";
import { explainRing } from "./rings.js";
import { sceneOf } from "./scene.js";
import { chooseTyped, followState, hasChoice, state } from "./state.js";

// The state and the view that are on the screen. Only the parts that differ are drawn again.
let drawnState = {};
let drawnView = null;
// The view that was unpacked last, and its key.
let unpacked = { key: null, view: null };
// The report under the pointer in the panel, whose chain is then the marked one.
let pointedReport = null;

/** The key under which Python has packed the state's view. */
function viewKey() {
  if (state.rule === "sum") return "sum";
  return `${state.rule} ${state.observer}`;
}

/** Whether this part of the state differs from what is on the screen. */
function hasChanged(key) {
  return state[key] !== drawnState[key];
}

/** What the panel holds in this state. */
function panelParts(view) {
  if (state.ring !== null) return explainRing(view, state.ring);
  if (state.subject !== null) return explainSubject(view, state.subject);
  return introduction();
}

/** Draws the panel. If the focus was on a part that goes, the panel takes it. */
function drawPanel(view) {
  const hadFocus = byId("answer").contains(document.activeElement);
  byId("answer").replaceChildren(...panelParts(view));
  byId("to-list").hidden = !hasChoice();
  byId("panel").scrollTop = 0;
  if (hadFocus) byId("panel").focus({ preventScroll: true });
}

/** Draws the picture, with the marked chain in view. */
function drawPicture(view) {
  const scene = sceneOf(view, state);
  // A ring has a layout of its own, so the old zoom would mean nothing.
  if (hasChanged("ring")) fitPicture();
  bringIntoView(scene.markedNodes.map(scene.pointOf));
  paint(scene);
  pointedReport = null;
}

/** Draws those of the list, the panel and the picture that have changed. */
function drawChangedParts(view) {
  const isNewView = view !== drawnView;
  const isNewChoice = hasChanged("subject") || hasChanged("ring");
  if (isNewView || hasChanged("order") || hasChanged("search")) drawList(view);
  if (hasChanged("search")) showMatches();
  if (isNewView || isNewChoice) {
    drawPanel(view);
    markChosenRow();
    drawPicture(view);
  }
  if (isNewChoice || state.problems.length > 0) showAnswer();
  drawnState = state;
  drawnView = view;
}

/** Draws the page. It unpacks the state's view first, if that is another one. */
async function drawPage() {
  const key = viewKey();
  if (key !== unpacked.key) {
    const view = await unpack(key);
    const isOvertaken = key !== viewKey();
    if (isOvertaken) return; // by a later choice, which draws the page itself
    unpacked = { key, view };
  }
  const { view } = unpacked;
  drawHeader(state, view);
  document.querySelector("main").style.visibility = view.error ? "hidden" : "";
  if (!view.error) drawChangedParts(view);
  // This tells a program, such as a test, that the page is ready.
  document.body.dataset.view = key;
}

/** The report in the row of the panel that holds this element, or null. */
function reportAt(target) {
  const report = target.closest("tr")?.dataset.report;
  if (report === undefined) return null;
  return Number(report);
}

/** Marks the chain of this report in the picture. With null, that of the weightiest report. */
function markChainOf(report) {
  if (report === pointedReport) return;
  pointedReport = report;
  paint(sceneOf(drawnView, drawnState, report));
}

/** Opens the best match when the reader presses Enter in the search box. */
function onSearchKey(event) {
  const isEnter = event.key === "Enter" && !event.isComposing;
  if (!isEnter || drawnView === null) return;
  const subject = bestMatch(drawnView);
  if (subject === null) return;
  forgetLastRow();
  chooseTyped(subject);
  showAnswer();
}

byId("panel").addEventListener("pointerover", (event) => markChainOf(reportAt(event.target)));
byId("panel").addEventListener("focusin", (event) => markChainOf(reportAt(event.target)));
byId("panel").addEventListener("pointerleave", () => markChainOf(null));
byId("search").onkeydown = onSearchKey;
await followState(drawPage);
