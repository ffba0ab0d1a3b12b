// Building blocks of the page. Text only ever becomes a text node, never markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const faint = (text) => element("span", { className: "faint" }, text);
export const remark = (text) => element("p", { className: "faint" }, text);
export const option = ([value, text]) => element("option", { value }, text);

export const button = (className, onclick, ...children) =>
  element("button", { type: "button", className, onclick }, ...children);
