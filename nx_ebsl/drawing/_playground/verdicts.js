// The three methods side by side, as numbers and bars.

import { METHODS, roundShown, verdictIn } from "./answers.js";
import { byId, html } from "./dom.js";
import { holdsEvidence, sharesOf } from "./opinion.js";
import { amountText, shareText } from "./text.js";

/** The rows of the table: a figure's key, its name, and how it is written. */
const FIGURES = [
  ["b", "belief", shareText],
  ["d", "disbelief", shareText],
  ["u", "uncertainty", shareText],
  ["expectation", "expectation", shareText],
  ["p", "good evidence, p", (amount) => amountText(amount, 3)],
  ["n", "bad evidence, n", (amount) => amountText(amount, 3)],
];

/** Show the table, the short form of it for a phone, and whatever is amiss. */
export function showVerdicts(state, answers) {
  const round = roundShown(state, answers);
  const isHidden = state.hidden.includes("answers");
  const columns = Object.keys(METHODS).map((method) => {
    const evidence = isHidden ? null : verdictIn(state, answers, method, round);
    const figures = evidence === null ? null : { ...evidence, ...sharesOf(evidence, state.c) };
    return { method, figures };
  });

  const blank = isHidden ? "?" : "–";
  const rows = FIGURES.map(([key, name, write]) => {
    const cells = columns.map(({ method, figures }) => {
      if (figures === null) {
        return html("td", {}, blank);
      }
      // The exact value is there for a tooltip, and for whoever reads the page by program.
      const value = figures[key];
      return html(
        "td",
        {},
        html("data", { id: `${method}-${key}`, value, title: value }, write(value)),
      );
    });
    return html("tr", { class: `figure-${key}` }, html("th", { scope: "row" }, name), ...cells);
  });
  const corner = html("td", { class: "round-name" }, round === null ? "" : `Round ${round}`);
  const headings = columns.map((column) => html("th", { scope: "col" }, ...headingOf(column)));
  byId("verdicts").replaceChildren(
    html("thead", {}, html("tr", {}, corner, ...headings)),
    html("tbody", {}, ...rows),
  );
  byId("glance").replaceChildren(...columns.map((column) => glanceAt(column, blank)));
  const remarks = remarksOn(state, answers);
  byId("remarks").replaceChildren(...remarks.map((text) => html("p", {}, text)));
  if (remarks.length > 0) {
    byId("glance").append(html("p", {}, remarks[0]));
  }
}

/** A method's name with its sign, and a bar of belief, uncertainty and disbelief. */
function headingOf({ method, figures }) {
  const bar = html("span", { class: "bar" });
  if (figures !== null) {
    for (const key of ["d", "u", "b"]) {
      bar.append(html("i", { class: `part-${key}`, style: `width:${100 * figures[key]}%` }));
    }
  }
  return [html("span", { class: `method ${method}` }, METHODS[method]), bar];
}

/** One method in short, for the strip that stays in sight on a phone. */
function glanceAt(column, blank) {
  const glance = html("div", {}, ...headingOf(column));
  if (column.figures === null) {
    glance.append(html("small", {}, blank));
    return glance;
  }
  // The style sheet shows the form for which there is room.
  const inLetters = [];
  const inWords = [];
  for (const [key, name] of FIGURES.slice(0, 3)) {
    const share = column.figures[key].toFixed(2).replace(/^0/, "");
    inLetters.push(`${key} ${share}`);
    inWords.push(`${name} ${share}`);
  }
  glance.append(
    html("small", { class: "in-letters" }, inLetters.join(" ")),
    html("small", { class: "in-words" }, inWords.join(", ")),
  );
  return glance;
}

/** What the reader must know to understand the figures, or their absence. */
function remarksOn(state, answers) {
  if (answers.obstacle !== null) {
    return [answers.obstacle];
  }
  const remarks = [];
  for (const method of ["ebsl", "flow"]) {
    const { limit, stride, oscillates } = answers[method];
    if (limit === null) {
      const how = oscillates ? "swing for ever, even in short steps" : "move too slowly";
      const advice = method === "ebsl" ? "Try g = √belief, which always settles." : "";
      remarks.push(`The equations of ${METHODS[method]} do not settle: they ${how}. ${advice}`);
    } else if (stride < 1) {
      remarks.push(
        `The rounds of ${METHODS[method]} swing for ever. Its figures are the solution that ` +
          `is reached by taking 1/${1 / stride} of each step.`,
      );
    }
  }
  if (!state.hidden.includes("answers")) {
    remarks.push(...remarksOnReach(state, answers));
  }
  return remarks;
}

/** Say so, if nothing reaches the target. */
function remarksOnReach(state, answers) {
  const observer = state.nodes[state.observer].name;
  const target = state.nodes[state.target].name;
  const verdict = verdictIn(state, answers, "ebsl", null);
  const hasEvidence = verdict !== null && holdsEvidence(verdict);
  if (!answers.classic.hasPath) {
    const noPath = `No path leads from ${observer} to ${target}`;
    if (hasEvidence) {
      return [`${noPath}. EBSL still has evidence, since g = expectation also hears strangers.`];
    }
    return [
      `${noPath}, so ${observer} knows nothing. ` +
        "On a path, all edges but the last must be referrals.",
    ];
  }
  if (verdict !== null && !hasEvidence) {
    return [
      `No evidence about ${target} reaches ${observer}. Each path has an edge with p = 0 on ` +
        "the way, or ends in one with no evidence.",
    ];
  }
  return [];
}
