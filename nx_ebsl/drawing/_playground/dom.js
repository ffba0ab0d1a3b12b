// Building blocks of the page. Text only ever becomes a text node, never markup.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

/** The element of playground.html that has this id. */
export function byId(id) {
  return document.getElementById(id);
}

/** A new HTML element. Each child is an element or a text. */
export function html(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/** A new SVG element. */
export function svg(tag, attributes, ...children) {
  return filled(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
}

/** The element, with these attributes and children. */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

/** The names whose condition holds, for a class attribute. */
export function classes(conditions) {
  return Object.keys(conditions)
    .filter((name) => conditions[name])
    .join(" ");
}

/** Give a menu these entries, each [value, text], and choose one. */
export function fillMenu(menu, entries, chosen) {
  // To rebuild a menu would close it, so that is done only if it must be.
  const shown = [...menu.options].map((option) => [option.value, option.textContent]);
  if (JSON.stringify(shown) !== JSON.stringify(entries)) {
    menu.replaceChildren(...entries.map(([value, text]) => html("option", { value }, text)));
  }
  menu.value = chosen;
}

/** The size of the page's text, in pixels. The picture's sizes follow it. */
export function textSize() {
  return Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
}
