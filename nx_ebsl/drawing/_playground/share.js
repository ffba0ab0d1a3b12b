// The dialog that gives the network away: as a link, a page, Python or CSV.

import { HAS_ADDRESS, linkTo } from "./address.js";
import { answersTo } from "./answers.js";
import { byId, html } from "./dom.js";
import { asCommand, asCsv, asPython, CSV_NAME } from "./exports.js";
import { TextField } from "./fields.js";
import { pageStartingWith } from "./given.js";
import { LIMITS, Refusal } from "./network.js";
import { recordOf } from "./record.js";
import { showAgain, store } from "./store.js";

/** For each form: the text that is shown, a remark on it, and the file to download. */
const FORMS = {
  link: (state) => ({
    text: linkTo(state),
    remark: remarkOnLink(),
    file: { name: "playground.html", type: "text/html", text: pageStartingWith(recordOf(state)) },
  }),
  python: (state) => {
    const text = asPython(state, answersTo(state));
    const remark = "This program builds the network, and prints the same three verdicts.";
    return { text, remark, file: { name: "network.py", type: "text/x-python", text } };
  },
  csv: (state) => {
    const text = asCsv(state);
    const command = html("code", { id: "command" }, asCommand(state, answersTo(state)));
    const remark = html("span", {}, "The command reads this file: ", command);
    return { text, remark, file: { name: CSV_NAME, type: "text/csv", text } };
  },
};

const wordingFields = ["title", "note"].map((field) => {
  return new TextField(
    `edit-${field}`,
    "share-status",
    (state) => state[field],
    (state, text) => {
      if ([...text].length > LIMITS.text) {
        throw new Refusal(`This text has at most ${LIMITS.text} characters.`);
      }
      return { ...state, [field]: text };
    },
  );
});

let sharedForm = "link";

/** For whom the link works. */
function remarkOnLink() {
  const download = "Or download the page as it is now, and send that one file.";
  if (!HAS_ADDRESS) {
    return `Here the page has no address. Add this to that of any playground. ${download}`;
  }
  if (location.protocol === "file:") {
    return `This page is a file on your computer, so others need the part from # on. ${download}`;
  }
  return `The link holds everything that you see. ${download}`;
}

/** Let the dialog's buttons do their work. */
export function watchShare() {
  byId("open-share").addEventListener("click", () => {
    byId("share").showModal();
    chooseForm(sharedForm);
  });
  byId("close-share").addEventListener("click", () => byId("share").close());
  for (const form of Object.keys(FORMS)) {
    byId(`as-${form}`).addEventListener("click", () => chooseForm(form));
  }
  byId("copy").addEventListener("click", copyShared);
  byId("download").addEventListener("click", downloadShared);
}

/** Show the network in another form. */
function chooseForm(form) {
  sharedForm = form;
  byId("share-status").textContent = "";
  showAgain();
}

/** Copy the text. The newer way to do that is barred in a notebook's frame. */
function copyShared() {
  byId("shared").select();
  const isCopied = document.execCommand("copy");
  byId("copy").focus();
  byId("share-status").textContent = isCopied ? "Copied." : "Select the text, and copy it.";
}

/** Hand the file to the browser. */
function downloadShared() {
  const { name, type, text } = FORMS[sharedForm](store.state).file;
  const href = URL.createObjectURL(new Blob([text], { type: `${type};charset=utf-8` }));
  html("a", { href, download: name }).click();
}

/** Show the dialog's contents, if it is open. */
export function showShare(state) {
  if (!byId("share").open) {
    return;
  }
  const { text, remark, file } = FORMS[sharedForm](state);
  for (const form of Object.keys(FORMS)) {
    byId(`as-${form}`).ariaPressed = String(form === sharedForm);
  }
  byId("wording").hidden = sharedForm !== "link";
  for (const field of wordingFields) {
    field.show(state);
  }
  byId("shared").value = text;
  byId("shared").rows = sharedForm === "link" ? 3 : 12;
  byId("shared").wrap = sharedForm === "link" ? "soft" : "off";
  byId("share-remark").replaceChildren(remark);
  byId("download").textContent = `Download ${file.name}`;
}
