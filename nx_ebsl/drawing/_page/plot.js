// Bokeh's plot, whose layers document.py has named.
import { network } from "./data.js";
import { byId } from "./dom.js";

await Bokeh.embed.embed_item(network.plot, "plot");

// The element that holds the picture.
export const plotBox = byId("plot");

/** The part of Bokeh's document that has this name. */
export function bokehPart(name) {
  return Bokeh.documents[0].get_model_by_name(name);
}

/** A colour of the light or dark theme that is in use, by its name in CSS. */
export function themeColor(name) {
  return getComputedStyle(plotBox).getPropertyValue(`--${name}`).trim();
}

/** Sets properties that all rows of a layer share. */
export function styleLayer(name, style) {
  bokehPart(`${name} layer`).glyph.setv(style);
}

/** Shows or hides a layer. */
export function showLayer(name, isVisible) {
  bokehPart(`${name} layer`).visible = isVisible;
}

/** Gives a layer a row for each item. For each column, `columns` has a function of the item. */
export function fillLayer(name, items, columns) {
  const source = bokehPart(name);
  // An empty layer that stays empty needs no painting.
  if (items.length === 0 && !source.get_length()) return;
  const data = {};
  for (const [column, valueFor] of Object.entries(columns)) {
    data[column] = items.map((item) => valueFor(item));
  }
  source.data = data;
}
