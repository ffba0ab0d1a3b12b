// The keys and the scrolling that lead from the search to the answer, and back to the list.
import { byId } from "./dom.js";
import { change, choose, state } from "./state.js";

const narrow = matchMedia("(max-width: 760px)");
// The row of a list that was used last, and the part of the page that was touched last.
let lastRow;
let touched;

// It scrolls this page alone. scrollIntoView would also move a notebook around it.
function scrollToPart(part, above = 0) {
  const { top, bottom } = part.getBoundingClientRect();
  if (narrow.matches) scrollBy(0, top - above);
  else if (part.closest("tr")) {
    const list = byId("verdicts").getBoundingClientRect();
    if (top < list.top || bottom > list.bottom) byId("verdicts").scrollTop += top - list.top - 40;
  }
}

function goToPanel() {
  byId("panel").focus({ preventScroll: true });
  scrollToPart(byId("panel"));
}

function goToList() {
  const isThere = lastRow?.isConnected && !lastRow.closest("details:not([open])");
  const row = isThere ? lastRow : byId("rows").querySelector("tbody button");
  (row ?? byId("verdicts")).focus({ preventScroll: true });
  scrollToPart(row ?? byId("verdicts"), innerHeight / 3);
}

// On a narrow screen the parts lie one under the other, so a new answer may be out of sight.
export function showAnswer() {
  if (!narrow.matches) return;
  if (state.problems.length) scrollTo(0, 0);
  else if (state.node < 0 && state.ring < 0) {
    if (lastRow && touched !== "map") goToList();
  } else {
    if (document.hasFocus()) byId("panel").focus({ preventScroll: true });
    scrollToPart(byId(state.ring >= 0 || touched === "map" ? "map" : "panel"));
  }
}

export function showMatches() {
  document.body.classList.toggle("searching", Boolean(state.search));
  if (state.search) byId("rings").open = false;
  byId("verdicts").scrollTop = 0;
}

// The arrow keys go from the search box through the rows.
function stepThroughRows(event) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const rows = event.target.closest("#rings") ?? byId("rows");
  const exact = rows.id === "rows" ? byId("exact").querySelectorAll("button") : [];
  const stops = [byId("search"), ...exact, ...rows.querySelectorAll("tbody button")];
  if (!step || !stops.includes(event.target)) return;
  stops[stops.indexOf(event.target) + step]?.focus();
  event.preventDefault();
}

document.onkeydown = (event) => {
  const inSearch = event.target === byId("search");
  if (event.isComposing) return;
  if (event.key === "Escape") inSearch ? change({ search: "" }) : choose(-1);
  else if (event.key === "/" && !inSearch && !event.ctrlKey && !event.metaKey) {
    byId("search").focus();
    event.preventDefault();
  } else stepThroughRows(event);
};

function noteUse({ target }) {
  touched = target.closest?.("section")?.id;
  if (touched === "verdicts")
    lastRow = target.closest("tbody tr")?.querySelector(".node") ?? lastRow;
}
for (const type of ["pointerdown", "keydown"]) document.addEventListener(type, noteUse, true);

// The same row again is no change of state, but its answer should come into view.
byId("verdicts").onclick = ({ target }) => target.closest(".node") && showAnswer();
byId("skip-to-panel").onclick = goToPanel;
byId("skip-to-list").onclick = goToList;
byId("to-list").onclick = goToList;
history.scrollRestoration = "manual";
