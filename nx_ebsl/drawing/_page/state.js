// The page's one state: observer, rule, subject or ring, order and search. The address holds it.
// `subject` and `ring` are null while none is chosen.
import { readAddress, writeAddress } from "./address.js";

// A change in one of these is a step for Back. Typing and sorting are not.
const STEP_KEYS = ["subject", "ring", "observer", "rule"];

export let state = readAddress(location.hash);
let stateListener;
// The search as it was when the reader came to this step.
let searchOnArrival = state.search;

/** Calls the listener now, and after each change of the state. */
export function followState(listener) {
  stateListener = listener;
  window.onhashchange = () => {
    state = readAddress(location.hash);
    searchOnArrival = state.search;
    listener();
  };
  return listener();
}

/** Whether a node or a ring is chosen. */
export function hasChoice() {
  return state.subject !== null || state.ring !== null;
}

/** Puts a state in the address: as a new step of the history, or in place of the last. */
function recordState(recorded, isStep) {
  // In a notebook's frame, a bare # would be taken to mean the notebook's own address.
  const pageAddress = location.href.split("#")[0];
  const address = pageAddress + writeAddress(recorded);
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

/**
 * Changes some parts of the state, and has the page drawn again.
 *
 * With `endsSearch`, what the reader has typed was only their way to the new step. The step that
 * they leave then gets its own search back.
 */
export function changeState(changes, endsSearch = false) {
  const previous = state;
  state = { ...previous, ...changes, problems: [] };
  const isStep = STEP_KEYS.some((key) => state[key] !== previous[key]);
  if (isStep && endsSearch && previous.search !== searchOnArrival) {
    recordState({ ...previous, search: searchOnArrival }, false);
  }
  if (isStep) searchOnArrival = state.search;
  recordState(state, isStep);
  stateListener();
}

/** Opens a subject in the panel. With null, nothing is chosen any more. */
export function chooseSubject(subject) {
  // A step with nothing open is the list itself, and Back should show what was found there.
  const endsSearch = hasChoice() && subject !== null;
  changeState({ subject, ring: null }, endsSearch);
}

/** Opens the subject whose name the reader has typed and entered. */
export function chooseTyped(subject) {
  changeState({ subject, ring: null }, true);
}

/** Opens a ring in the panel. */
export function chooseRing(ring) {
  changeState({ subject: null, ring }, hasChoice());
}
