// The top of the page: the title, the sentence on what to try, the examples, undo and redo.

import { byId, fillMenu } from "./dom.js";
import { bindControl } from "./fields.js";
import { GIVEN } from "./given.js";
import { hideNotice } from "./notice.js";
import { stateOf } from "./record.js";
import { redo, store, undo } from "./store.js";

const EXAMPLES = examplesOnMenu();

/** The states on the menu. The page's own comes first, unless it is one of the examples. */
function examplesOnMenu() {
  const start = stateOf(GIVEN.start);
  const examples = GIVEN.examples.map(stateOf);
  if (examples.some((example) => identityOf(example) === identityOf(start))) {
    return examples;
  }
  return [start, ...examples];
}

/** What makes a state one of the examples, however it is looked at. */
function identityOf({ title, note, nodes, edges }) {
  return JSON.stringify([title, note, nodes.map((node) => node.name), edges]);
}

/** Let the controls of the header do their work. */
export function watchHeader() {
  bindControl("examples", (state, menu) => (menu.value === "" ? state : EXAMPLES[menu.value]));
  for (const [id, step] of Object.entries({ undo, redo })) {
    byId(id).addEventListener("click", () => {
      hideNotice();
      step();
    });
  }
  byId("close-notice").addEventListener("click", hideNotice);

  const root = document.documentElement;
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const followSystem = () => root.classList.toggle("dark", prefersDark.matches);
  followSystem();
  prefersDark.addEventListener("change", followSystem);
  byId("theme").addEventListener("click", () => root.classList.toggle("dark"));
}

/** Show the header. */
export function showHeader(state) {
  const title = state.title || "A trust network";
  document.title = `${title} · EBSL playground`;
  byId("title").textContent = title;
  byId("note").textContent = state.note;
  byId("undo").disabled = store.past.length === 0;
  byId("redo").disabled = store.future.length === 0;

  const entries = EXAMPLES.map((example, index) => [
    String(index),
    example.title || "Your network",
  ]);
  const chosen = EXAMPLES.findIndex((example) => identityOf(example) === identityOf(state));
  fillMenu(byId("examples"), [["", "Examples…"], ...entries], chosen < 0 ? "" : String(chosen));
}
