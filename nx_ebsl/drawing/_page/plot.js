// Bokeh's plot, whose layers document.py has named.
import { network } from "./data.js";
import { byId } from "./dom.js";

await Bokeh.embed.embed_item(network.plot, "plot");

export const box = byId("plot");
export const model = (name) => Bokeh.documents[0].get_model_by_name(name);
export const themed = (name) => getComputedStyle(box).getPropertyValue(`--${name}`).trim();
export const restyle = (name, look) => model(`${name} layer`).glyph.setv(look);

// Gives a layer a row for each item. An empty layer that stays empty asks for no painting.
export function fill(name, items, columns) {
  const source = model(name);
  if (!items.length && !source.get_length()) return;
  const pairs = Object.entries(columns).map(([key, get]) => [key, items.map((x) => get(x))]);
  source.data = Object.fromEntries(pairs);
}
