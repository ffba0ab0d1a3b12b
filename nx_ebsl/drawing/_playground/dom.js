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

/**
 * As `parent.replaceChildren`, but only what differs is changed. An edit leaves most of
 * the page as it is, and the browser then need not lay that out again.
 */
export function updateChildren(parent, children) {
  const present = [...parent.childNodes];
  children.forEach((child, place) => {
    if (place < present.length) {
      updateNode(present[place], child);
    } else {
      parent.append(child);
    }
  });
  for (const surplus of present.slice(children.length)) {
    surplus.remove();
  }
}

/** Make an element or a text of the page equal to the `wanted` one. */
function updateNode(present, wanted) {
  if (present.isEqualNode(wanted)) {
    return;
  }
  if (present.nodeName !== wanted.nodeName) {
    present.replaceWith(wanted);
  } else if (present instanceof Text) {
    present.data = wanted.data;
  } else {
    for (const name of present.getAttributeNames()) {
      if (!wanted.hasAttribute(name)) {
        present.removeAttribute(name);
      }
    }
    for (const name of wanted.getAttributeNames()) {
      if (present.getAttribute(name) !== wanted.getAttribute(name)) {
        present.setAttribute(name, wanted.getAttribute(name));
      }
    }
    updateChildren(present, [...wanted.childNodes]);
  }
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
