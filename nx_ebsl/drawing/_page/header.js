// The menus and the search box, and the words that say what the view rests on.
import { allEdges, allNodes, network } from "./data.js";
import { byId, option } from "./dom.js";
import { countOf, settingText, someNames, withCommas } from "./figures.js";
import { changeState } from "./state.js";

const NO_SEEDS_NAMED = "No seeds are named, so the community trusts every account a little.";
const NO_SEEDS_LEFT = "None of the seeds is left, so the community knows nothing.";
const CAN_BE_SWAYED = "which fake accounts can sway; the menu also has the robust rule";
const WHAT_IF = "What if: some ratings were added or removed, so these are not the real verdicts.";
const NO_STEADY_ANSWER =
  "This rule reaches no steady answer for this observer. Choose another rule.";

/** A sentence such as "Seeds: ann, bo." */
function groupInWords(title, { names, count }) {
  return `${title}: ${someNames(names, count)}.`;
}

/** Sentences on whom the view trusts and distrusts before any rating is read. */
export function seedSentences(isCommunity) {
  const { seeds, cheats, namesSeeds } = network.settings;
  const sentences = [];
  if (network.seedsFrom !== null) {
    sentences.push(`With ${network.seedsFrom} as the seeds.`);
  } else if (seeds.count > 0) {
    sentences.push(groupInWords("Seeds", seeds));
  } else if (isCommunity) {
    sentences.push(namesSeeds ? NO_SEEDS_LEFT : NO_SEEDS_NAMED);
  }
  if (cheats.count > 0) sentences.push(groupInWords("Known cheats", cheats));
  return sentences;
}

/** Whom a cutoff lets the observer hear. */
function cutoffInWords(cutoff) {
  if (cutoff === 1) return "Cutoff 1: only the observer's own ratings are heard.";
  const steps = countOf(cutoff - 1, "step");
  return `Cutoff ${cutoff}: only users within ${steps} of praise from the observer are heard.`;
}

/** The settings that this rule uses. */
function settingsInWords(rule, isCommunity) {
  const { ratings, blocked, c, theta, cutoff } = network.settings;
  const weighsWitnesses = rule !== "sum";
  const sentences = [];
  if (ratings.length > 0) sentences.push(`Ratings ${ratings.join(", ")}.`);
  if (weighsWitnesses) sentences.push(...seedSentences(isCommunity));
  if (blocked.count > 0) sentences.push(groupInWords("Blocked", blocked));
  if (weighsWitnesses && cutoff !== null) sentences.push(cutoffInWords(cutoff));
  if (c !== null) {
    sentences.push(`Uncertainty is one half when the evidence reaches c = ${settingText(c)}.`);
  }
  if (weighsWitnesses && theta !== null) {
    sentences.push(`Full weight takes good evidence of theta = ${settingText(theta)}.`);
  }
  return sentences.join(" ");
}

/** The size of the network, and how much of it the page holds. */
function sizeInWords() {
  const nodes = countOf(network.nodeCount, "node");
  const edges = countOf(network.edgeCount, "edge");
  const isWhole = allNodes.length === network.nodeCount && allEdges.length === network.edgeCount;
  if (isWhole) return `${nodes} and ${edges}.`;
  return (
    `This page keeps the ${withCommas(allNodes.length)} of ${nodes} and the ` +
    `${withCommas(allEdges.length)} of ${edges} that matter most. Its verdicts come from all.`
  );
}

/** The note beside the menus: the rule, and the size of the network. */
function noteInWords(view, rule, isCommunity) {
  if (view.error) return sizeInWords();
  if (isCommunity && rule === "ebsl") return `${view.rule}, ${CAN_BE_SWAYED}. ${sizeInWords()}`;
  return `${view.rule}. ${sizeInWords()}`;
}

/** Makes the menus and the search box show the state. */
function drawControls(state) {
  for (const key of ["observer", "rule", "search"]) {
    const control = byId(key);
    const value = String(state[key]);
    // Writing to the search box while the reader types would disturb them.
    if (control.value !== value) control.value = value;
  }
  byId("observer").disabled = state.rule === "sum";
}

/** Says what is wrong with the link or with the view, if anything. */
function drawProblems(state, view) {
  const problems = [...state.problems];
  if (view.error) problems.push(NO_STEADY_ANSWER);
  byId("problem").textContent = problems.join(" ");
  byId("problem").hidden = problems.length === 0;
}

/** Draws all of the header that depends on the state. */
export function drawHeader(state, view) {
  const { isCommunity } = network.observers[state.observer];
  drawControls(state);
  const note = noteInWords(view, state.rule, isCommunity);
  // A screen reader would read the same words out again.
  if (byId("note").textContent !== note) byId("note").textContent = note;
  byId("about").textContent = settingsInWords(state.rule, isCommunity);
  drawProblems(state, view);
}

/** Says that the ratings have been edited, if they have. */
function setUpWhatIf() {
  if (!network.isEdited) return;
  const { removed } = network.settings;
  const sentences = [WHAT_IF];
  if (removed.count > 0) sentences.push(groupInWords("Removed nodes", removed));
  byId("what-if").textContent = sentences.join(" ");
  byId("what-if").hidden = false;
}

/** Fills the menu of observers. For just one, it gives the name and how to get more. */
function setUpObservers() {
  for (const [position, observer] of network.observers.entries()) {
    byId("observer").append(option(position, observer.name));
  }
  if (network.observers.length > 1) return;
  byId("observer-menu").hidden = true;
  byId("one-observer").hidden = false;
  byId("observer-name").textContent = network.observers[0].name;
}

/** Writes the title, fills the menus, and has them change the state. */
function setUpHeader() {
  document.title = network.title;
  byId("title").textContent = network.title;
  setUpWhatIf();
  setUpObservers();
  for (const [rule, title] of Object.entries(network.rules)) {
    byId("rule").append(option(rule, title));
  }
  byId("observer").onchange = (event) => changeState({ observer: Number(event.target.value) });
  byId("rule").onchange = (event) => changeState({ rule: event.target.value });
  byId("search").oninput = (event) => changeState({ search: event.target.value });
}

setUpHeader();
