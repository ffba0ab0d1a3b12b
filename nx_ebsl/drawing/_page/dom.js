// Building blocks of the page. Text only ever becomes a text node, never markup.

/** The element of page.html that has this id. */
export function byId(id) {
  return document.getElementById(id);
}

/** A new element. Each child is an element or a text. */
export function element(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/** A paragraph of ordinary text. */
export function paragraph(...children) {
  return element("p", {}, ...children);
}

/** Small grey text within a line. */
export function faint(text) {
  return element("span", { className: "faint" }, text);
}

/** A paragraph of small grey text. */
export function remark(text) {
  return element("p", { className: "faint" }, text);
}

/** An entry of a menu. */
export function option(value, text) {
  return element("option", { value }, text);
}

/** A button that calls `onclick`. */
export function button(className, onclick, ...children) {
  return element("button", { type: "button", className, onclick }, ...children);
}
