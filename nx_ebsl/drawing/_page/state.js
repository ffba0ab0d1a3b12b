// The page's one state: observer, rule, node or ring, order and search. The address holds it.
// `node` and `ring` are null while none is chosen.
import { readAddress, writeAddress } from "./address.js";

// A change in one of these is a step for Back. Typing and sorting are not.
const STEP_KEYS = ["node", "ring", "observer", "rule"];

export let state = readAddress(location.hash);
let stateListener;

/** Calls the listener now, and after each change of the state. */
export function followState(listener) {
  stateListener = listener;
  window.onhashchange = () => {
    state = readAddress(location.hash);
    listener();
  };
  return listener();
}

/** Whether a node or a ring is chosen. */
export function hasChoice() {
  return state.node !== null || state.ring !== null;
}

/** Puts the state in the address: as a new step of the history, or in place of the last. */
function recordState(isStep) {
  // In a notebook's frame, a bare # would be taken to mean the notebook's own address.
  const pageAddress = location.href.split("#")[0];
  const address = pageAddress + writeAddress(state);
  try {
    if (isStep) {
      history.pushState(null, "", address);
    } else {
      history.replaceState(null, "", address);
    }
  } catch {
    // Some viewers forbid it, and the page works without.
  }
}

/** Changes some parts of the state, and has the page drawn again. */
export function changeState(changes) {
  const previous = state;
  state = { ...previous, ...changes, problems: [] };
  const isStep = STEP_KEYS.some((key) => state[key] !== previous[key]);
  recordState(isStep);
  stateListener();
}

/** Opens a node in the panel. With null, nothing is chosen any more. */
export function chooseNode(node) {
  changeState({ node, ring: null });
}

/** Opens a ring in the panel. */
export function chooseRing(ring) {
  changeState({ node: null, ring });
}
