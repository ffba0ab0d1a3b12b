// What Python wrote into the page: the first network, the examples, limits and colours.

export const GIVEN = JSON.parse(document.getElementById("given").textContent);

// A copy from before any script has changed the page.
const untouchedPage = document.documentElement.cloneNode(true);

/** The text of a page like this one, which opens on another record. */
export function pageStartingWith(record) {
  const page = untouchedPage.cloneNode(true);
  const json = JSON.stringify({ ...GIVEN, start: record });
  // Without a "<", no name can end the element that holds it.
  page.querySelector("#given").textContent = json.replaceAll("<", "\\u003c");
  return `<!doctype html>\n${page.outerHTML}\n`;
}
