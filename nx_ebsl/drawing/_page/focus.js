// The keys and the scrolling that lead from the search to the answer, and back to the list.
import { byId } from "./dom.js";
import { revealRowOf } from "./list.js";
import { changeState, chooseSubject, hasChoice, state } from "./state.js";

// A row that is scrolled into the list's view stands this many pixels below its top.
const ROW_MARGIN = 40;
const ARROW_STEPS = { ArrowDown: 1, ArrowUp: -1 };

// On such a screen, page.css puts the parts one under the other.
const smallScreen = matchMedia("(max-width: 760px), (max-height: 500px)");
// The button of the row that was used last, and the id of the section that was used last. The list
// may have been drawn again since, and the button is then no longer on the page.
let lastRowButton = null;
let lastSection = null;

/**
 * Scrolls a small page until a part is `margin` pixels below its top.
 *
 * It scrolls this page alone. scrollIntoView would also move a notebook around it.
 */
function scrollPageTo(part, margin = 0) {
  if (smallScreen.matches) scrollBy(0, part.getBoundingClientRect().top - margin);
}

/** Scrolls the list, if a row's button is not all in its view. */
function scrollListTo(rowButton) {
  const list = byId("verdicts");
  const listBounds = list.getBoundingClientRect();
  const { top, bottom } = rowButton.getBoundingClientRect();
  const isOutOfView = top < listBounds.top || bottom > listBounds.bottom;
  if (isOutOfView) list.scrollTop += top - listBounds.top - ROW_MARGIN;
}

/** Moves the focus to the panel, and brings it into view. */
function goToPanel() {
  byId("panel").focus({ preventScroll: true });
  scrollPageTo(byId("panel"));
}

/** The button of the row that was used last, or null if the list no longer has that row. */
function lastUsedRow() {
  if (lastRowButton === null) return null;
  const { subject } = lastRowButton.closest("tr").dataset;
  if (subject !== undefined) return revealRowOf(Number(subject));
  const isRingInView = lastRowButton.isConnected && byId("rings").open;
  return isRingInView ? lastRowButton : null;
}

/** The button of the row that was used last, or else the chosen one, or the first; or null. */
function rowToReturnTo() {
  return lastUsedRow() ?? revealRowOf(state.subject) ?? byId("rows").querySelector("tbody button");
}

/** Moves the focus back to the list, and brings it into view. */
function goToList() {
  const rowButton = rowToReturnTo();
  const destination = rowButton ?? byId("verdicts");
  destination.focus({ preventScroll: true });
  if (smallScreen.matches) {
    scrollPageTo(destination, innerHeight / 3);
  } else if (rowButton !== null) {
    scrollListTo(rowButton);
  }
}

/** Brings a new answer into view. On a small screen, it may be out of sight. */
export function showAnswer() {
  if (!smallScreen.matches) return;
  if (state.problems.length > 0) {
    scrollTo(0, 0);
    return;
  }
  const cameFromPicture = lastSection === "map";
  if (!hasChoice()) {
    if (lastRowButton !== null && !cameFromPicture) goToList();
    return;
  }
  if (document.hasFocus()) byId("panel").focus({ preventScroll: true });
  const needsPicture = state.ring !== null || cameFromPicture;
  scrollPageTo(needsPicture ? byId("map") : byId("panel"));
}

/** Brings what the search finds into view. */
export function showMatches() {
  const isSearching = state.search !== "";
  document.body.classList.toggle("searching", isSearching);
  if (isSearching) byId("rings").open = false;
  byId("verdicts").scrollTop = 0;
}

/** Where the arrow keys stop: the search box, and then the rows of the list that has `focused`. */
function arrowStops(focused) {
  if (focused.closest("#rings")) {
    return [byId("search"), ...byId("rings").querySelectorAll("tbody button")];
  }
  return [
    byId("search"),
    ...byId("exact").querySelectorAll("button"),
    ...byId("rows").querySelectorAll("tbody button"),
  ];
}

/** Moves the focus up or down by one stop. */
function stepThroughRows(event) {
  const stops = arrowStops(event.target);
  if (!stops.includes(event.target)) return;
  const next = stops.indexOf(event.target) + ARROW_STEPS[event.key];
  stops[next]?.focus();
  event.preventDefault();
}

/** Handles Escape, "/" and the arrow keys. */
function onKey(event) {
  // The key then belongs to an input method, as for Chinese.
  if (event.isComposing) return;
  const isInSearch = event.target === byId("search");
  const holdsCtrl = event.ctrlKey || event.metaKey;
  if (event.key === "Escape" && isInSearch) {
    changeState({ search: "" });
  } else if (event.key === "Escape") {
    chooseSubject(null);
  } else if (event.key === "/" && !isInSearch && !holdsCtrl) {
    byId("search").focus();
    event.preventDefault();
  } else if (event.key in ARROW_STEPS) {
    stepThroughRows(event);
  }
}

/** Remembers which section the reader has used. */
function noteUse({ target }) {
  // The target may be the document itself, which has no `closest`.
  lastSection = target.closest?.("section")?.id;
}

/** Forgets the row that was used last, since the reader has come to a node by another way. */
export function forgetLastRow() {
  lastRowButton = null;
}

/** Remembers the row that the reader opens. */
function noteRow({ target }) {
  const rowButton = target.closest("tbody tr")?.querySelector(".node");
  if (rowButton) lastRowButton = rowButton;
}

/** A click on the chosen row changes no state, but its answer should come into view. */
function onListClick({ target }) {
  if (target.closest(".node")) showAnswer();
}

document.onkeydown = onKey;
document.addEventListener("pointerdown", noteUse, { capture: true });
document.addEventListener("keydown", noteUse, { capture: true });
byId("verdicts").addEventListener("click", noteRow, { capture: true });
byId("plot").addEventListener("click", forgetLastRow);
byId("verdicts").onclick = onListClick;
byId("skip-to-panel").onclick = goToPanel;
byId("skip-to-list").onclick = goToList;
byId("to-list").onclick = goToList;
// After Back, `showAnswer` scrolls, and the browser must not.
history.scrollRestoration = "manual";
