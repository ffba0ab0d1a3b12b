// Draws the header, the picture, the panel and the list from the one state.
import { bringIntoView, fit } from "./camera.js";
import { unpack } from "./data.js";
import { byId } from "./dom.js";
import { showAnswer, showMatches } from "./focus.js";
import { drawHeader } from "./header.js";
import { bestMatch, drawList, markRow } from "./list.js";
import { explain, introduction } from "./panel.js";
import { paint } from "./picture.js";
import { explainRing } from "./rings.js";
import { sceneOf } from "./scene.js";
import { choose, follow, state } from "./state.js";

// The state that is on the screen, with its view. Only the parts that differ are drawn again.
let drawn = {};
let opened = {};
// The report under the pointer in the panel, whose chain is then the marked one.
let pointedAt;

const viewName = () => (state.rule === "sum" ? "sum" : `${state.rule} ${state.observer}`);

function drawPanel(view) {
  const { node, ring } = state;
  const hadFocus = byId("answer").contains(document.activeElement);
  const parts =
    ring >= 0 ? explainRing(view, ring) : node >= 0 ? explain(view, node) : introduction();
  byId("answer").replaceChildren(...parts);
  byId("to-list").hidden = node < 0 && ring < 0;
  byId("panel").scrollTop = 0;
  if (hadFocus) byId("panel").focus({ preventScroll: true });
}

function drawParts(view) {
  const differs = (...keys) => keys.some((key) => state[key] !== drawn[key]);
  const isNewView = view !== drawn.view;
  if (isNewView || differs("order", "search")) drawList(view);
  if (differs("search")) showMatches();
  if (isNewView || differs("node", "ring")) {
    const next = sceneOf(view, state);
    drawPanel(view);
    markRow();
    if (differs("ring")) fit();
    bringIntoView(next.path.map(next.at));
    paint(next);
    pointedAt = undefined;
  }
  if (differs("node", "ring") || state.problems.length) showAnswer();
  drawn = { ...state, view };
}

async function draw() {
  const name = viewName();
  if (name !== opened.name) {
    const view = await unpack(name);
    if (name !== viewName()) return; // a later choice has overtaken this one
    opened = { name, view };
  }
  drawHeader(state, opened.view);
  document.querySelector("main").style.visibility = opened.view.error ? "hidden" : "";
  if (!opened.view.error) drawParts(opened.view);
  document.body.dataset.view = name;
}

function pointAtRow({ type, target }) {
  const text = type === "pointerleave" ? undefined : target.closest("tr")?.dataset.report;
  if (text === pointedAt) return;
  pointedAt = text;
  paint(sceneOf(drawn.view, drawn, text && Number(text)));
}

for (const type of ["pointerover", "pointerleave", "focusin"]) {
  byId("panel").addEventListener(type, pointAtRow);
}
byId("search").onkeydown = ({ key, isComposing }) => {
  const node = key === "Enter" && !isComposing && drawn.view ? bestMatch(drawn.view) : undefined;
  if (node === undefined) return;
  choose(node);
  showAnswer();
};
await follow(draw);
