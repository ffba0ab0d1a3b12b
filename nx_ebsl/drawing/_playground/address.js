// The end of the address: "#v1." and then the record, as JSON in UTF-8 and base64url.
// No mail program rewrites those characters, and a link that is cut short is no JSON.

import { Refusal } from "./network.js";
import { recordOf, stateOf } from "./record.js";

const LINK_VERSION = "1";

/** Whether the page has an address of its own. In a notebook it has none. */
export const HAS_ADDRESS = ["http:", "https:", "file:"].includes(location.protocol);

/** The end of an address that opens this state. */
export function fragmentOf(state) {
  const bytes = new TextEncoder().encode(JSON.stringify(recordOf(state)));
  const base64 = btoa(String.fromCharCode(...bytes));
  return `#v${LINK_VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** The whole link to a state; only its end, if the page has no address. */
export function linkTo(state) {
  if (!HAS_ADDRESS) {
    return fragmentOf(state);
  }
  return location.href.split("#")[0] + fragmentOf(state);
}

/** The state that the end of an address stands for. */
export function stateInFragment(fragment) {
  const match = /^#v([0-9]+)\.(.*)$/.exec(fragment);
  if (match === null) {
    throw new Refusal("It holds no network.");
  }
  if (match[1] !== LINK_VERSION) {
    throw new Refusal("It was made by another version of the playground. Use a newer page.");
  }
  return stateOf(decodeRecord(match[2]));
}

/** The JSON in some base64url. */
function decodeRecord(code) {
  try {
    const binary = atob(code.replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch {
    throw new Refusal("It is damaged or cut short. Copy the whole link again.");
  }
}

/** Make the address hold this state, without a new step for the Back button. */
export function writeAddress(state) {
  if (!HAS_ADDRESS) {
    return;
  }
  try {
    history.replaceState(null, "", linkTo(state));
  } catch {
    // Safari refuses very frequent changes. The next one holds the whole state again.
  }
}
