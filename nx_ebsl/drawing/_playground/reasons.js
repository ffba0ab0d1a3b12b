// Why the methods differ, in words about this very network.

import { byId } from "./dom.js";
import { withHidden } from "./edits.js";
import { bindControl } from "./fields.js";
import { listText, repeatText, shortName } from "./text.js";

/** The two kinds of mark in the picture, which can be switched off. */
const MARKS = ["dropped", "repeated"];

/** Let the check boxes switch the marks on and off. */
export function watchReasons() {
  for (const mark of MARKS) {
    bindControl(`mark-${mark}`, (state, box) => withHidden(state, mark, !box.checked));
  }
}

/** Show the reasons. */
export function showReasons(state, answers) {
  const hasReasons = answers.obstacle === null && answers.classic.hasPath;
  byId("reasons").hidden = !hasReasons || state.hidden.includes("answers");
  if (!hasReasons) {
    return;
  }
  for (const mark of MARKS) {
    byId(`mark-${mark}`).checked = !state.hidden.includes(mark);
  }
  const [firstCount = 2] = answers.repeated.values();
  byId("repeat-badge").textContent = repeatText(firstCount);
  byId("why-dropped").textContent = whyDropped(state, answers.classic.dropped);
  byId("why-repeated").textContent = whyRepeated(state, answers.repeated);
}

/** Some edges by name. A name is never broken at its arrow. */
function edgeList({ nodes, edges }, indices) {
  const names = indices.map((index) => {
    const ends = [edges[index].from, edges[index].to].map((node) => shortName(nodes[node].name));
    return ends.join("\u2060→\u2060");
  });
  return listText(names, 3);
}

/** What classic Subjective Logic drops. */
function whyDropped(state, dropped) {
  if (dropped.length === 0) {
    return "drops no edge here: one formula holds each edge once.";
  }
  return `drops ${edgeList(state, dropped)}, to get a formula that holds each edge once.`;
}

/** What Flow-SL counts more than once. */
function whyRepeated(state, repeated) {
  const indices = [...repeated.keys()];
  const endless = indices.filter((index) => repeated.get(index) === Infinity);
  const shared = indices.filter((index) => repeated.get(index) < Infinity);
  const faults = [];
  if (shared.length > 0) {
    faults.push(
      `${edgeList(state, shared)} more than once: paths share such an edge, and then part`,
    );
  }
  if (endless.length > 0) {
    faults.push(`${edgeList(state, endless)} again on each turn round a loop`);
  }
  if (faults.length === 0) {
    return "counts no edge twice here: no paths share an edge and then part.";
  }
  return `counts ${faults.join(". It counts ")}.`;
}
