// The page's one state: observer, rule, node or ring, order and search. The address holds it.
import { readAddress, writeAddress } from "./address.js";

export let state = readAddress(location.hash);
let onChange;

export function follow(listener) {
  onChange = listener;
  window.onhashchange = () => {
    state = readAddress(location.hash);
    listener();
  };
  return listener();
}

// Another node, ring, observer or rule is a step for Back. Typing and sorting are not.
export function change(changes) {
  const isStep = ["node", "ring", "observer", "rule"].some(
    (key) => key in changes && changes[key] !== state[key],
  );
  state = { ...state, ...changes, problems: [] };
  // In a notebook's frame, a bare # would be taken to mean the notebook's own address.
  const address = location.href.split("#")[0] + writeAddress(state);
  try {
    history[isStep ? "pushState" : "replaceState"](null, "", address);
  } catch {} // some viewers forbid it, and the page works without
  onChange();
}

export const choose = (node) => change({ node, ring: -1 });
export const chooseRing = (ring) => change({ node: -1, ring });
