// The menus and the search box, and the words that say what the view rests on.
import { allEdges, allNodes, network } from "./data.js";
import { byId, option } from "./dom.js";
import { counted, several } from "./figures.js";
import { change } from "./state.js";

function group(title, [names, total]) {
  const more = total > names.length ? ` and ${counted(total - names.length)} more` : "";
  return total && `${title}: ${names.join(", ")}${more}.`;
}

// Whom the view trusts and distrusts before any rating is read.
export function seedsInWords(isCommunity) {
  const { seeds, cheats, namesSeeds } = network.about;
  const unnamed = "No seeds are named, so the community trusts every account a little.";
  const gone = "None of the seeds is left, so the community knows nothing.";
  const instead = isCommunity && (namesSeeds ? gone : unnamed);
  return [group("Seeds", seeds) || instead, group("Known cheats", cheats)]
    .filter(Boolean)
    .join(" ");
}

function settingsInWords(rule, isCommunity) {
  const { ratings, blocked, c, theta } = network.about;
  const figure = (x) => x.toLocaleString("en", { maximumSignificantDigits: 6 });
  return [
    ratings.length && `Ratings ${ratings.join(", ")}.`,
    rule !== "sum" && seedsInWords(isCommunity),
    group("Blocked", blocked),
    c && `Uncertainty is one half when the evidence reaches c = ${figure(c)}.`,
    rule !== "sum" && theta && `Full weight takes good evidence of theta = ${figure(theta)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function sizeInWords() {
  const [nodes, edges] = [several(network.total[0], "node"), several(network.total[1], "edge")];
  const isWhole = allNodes.length === network.total[0] && allEdges.length === network.total[1];
  if (isWhole) return `${nodes} and ${edges}.`;
  return (
    `This page keeps the ${counted(allNodes.length)} of ${nodes} and the ` +
    `${counted(allEdges.length)} of ${edges} that matter most. Its verdicts come from all.`
  );
}

export function drawHeader(state, view) {
  const isCommunity = network.observerIds[state.observer] === null;
  const caution =
    isCommunity && state.rule === "ebsl"
      ? ", which fake accounts can sway; the menu also has the robust rule"
      : "";
  const unsettled = "This rule reaches no steady answer for this observer. Choose another rule.";
  const problems = [...state.problems, ...(view.error ? [unsettled] : [])];
  for (const key of ["observer", "rule", "search"]) {
    if (byId(key).value !== String(state[key])) byId(key).value = state[key];
  }
  byId("observer").disabled = state.rule === "sum";
  const note = view.error ? sizeInWords() : `${view.rule}${caution}. ${sizeInWords()}`;
  // A screen reader would read the same words out again.
  if (byId("note").textContent !== note) byId("note").textContent = note;
  byId("about").textContent = settingsInWords(state.rule, isCommunity);
  byId("problem").textContent = problems.join(" ");
  byId("problem").hidden = !problems.length;
}

document.title = network.title;
byId("title").textContent = network.title;
byId("observer").append(...[...network.observers.entries()].map(option));
byId("rule").append(...Object.entries(network.rules).map(option));
byId("observer").onchange = ({ target }) => change({ observer: Number(target.value) });
byId("rule").onchange = ({ target }) => change({ rule: target.value });
byId("search").oninput = ({ target }) => change({ search: target.value });
