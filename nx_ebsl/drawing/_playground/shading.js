// The colours of opinions, as in algebra/colors.py, which also gives the four base colours.

import { GIVEN } from "./given.js";
import { sharesOf } from "./opinion.js";

/** On a fill that is less light than this, a name is white. */
const DARK_FILL = 0.52;

/** Red, green and blue from 0 to 1. The good share sets the hue, and u fades it to grey. */
function channelsOf(evidence, c) {
  const { belief, conflict, disbelief, uncertainty } = GIVEN.colors;
  const { b, d, u } = sharesOf(evidence, c);
  const goodShare = b / Math.max(b + d, 1e-300);
  let hue = mixed(disbelief, conflict, 2 * goodShare);
  if (goodShare > 0.5) {
    hue = mixed(conflict, belief, 2 * goodShare - 1);
  }
  return mixed(hue, uncertainty, u);
}

/** The colour at this share of the way from one to another. */
function mixed(from, to, share) {
  return from.map((channel, index) => channel + share * (to[index] - channel));
}

/** Red, green and blue as CSS. */
export function cssColor(channels) {
  return `rgb(${channels.map((channel) => Math.round(255 * channel)).join(", ")})`;
}

/** The colour of an opinion, as CSS. */
export function shadeOf(evidence, c) {
  return cssColor(channelsOf(evidence, c));
}

/** The colour for text that stands on that of an opinion. */
export function inkOn(evidence, c) {
  const [red, green, blue] = channelsOf(evidence, c);
  const lightness = 0.299 * red + 0.587 * green + 0.114 * blue;
  return lightness < DARK_FILL ? "white" : "black";
}
