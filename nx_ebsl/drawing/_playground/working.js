// The worked calculation of each method, as headings, sentences and tables.

import { html } from "./dom.js";
import { flowRule, safeTheta } from "./equations.js";
import { FUNCTIONAL, leadingTo, liesOnLoop, ofKind, REFERRAL, reachedFrom } from "./network.js";
import { holdsEvidence, scaled, sharesOf } from "./opinion.js";
import { amountText, evidenceText, opinionText } from "./text.js";

/** With loops, so many rounds are shown before the limit. */
const FIRST_ROUNDS = 5;

/** A table of texts. The first cell of a row is its heading. */
function textTable(header, rows) {
  const headings = header.map((text) => html("th", { scope: "col" }, text));
  const body = rows.map(([first, ...others]) => {
    const cells = others.map((text, place) => {
      return html("td", { "data-column": header[place + 1] }, text);
    });
    return html("tr", {}, html("th", { scope: "row" }, first), ...cells);
  });
  const table = html("table", {}, html("thead", {}, html("tr", {}, ...headings)));
  table.append(html("tbody", {}, ...body));
  return html("div", { class: "scroller" }, table);
}

/** A paragraph. */
function sentence(text) {
  return html("p", {}, text);
}

/** A paragraph that holds a result. */
function conclusion(evidence, c) {
  const expectation = amountText(sharesOf(evidence, c).expectation);
  const opinion = `(b, d, u) = ${opinionText(evidence, c)}`;
  return html(
    "p",
    { class: "conclusion" },
    `The evidence ${evidenceText(evidence)} is the opinion ${opinion}. ` +
      `Its expectation is b + u/2 = ${expectation}.`,
  );
}

/** The reports that make up the verdict, and the witnesses whom those rest on. */
function castOf(state, kind, view) {
  const { edges, observer, target } = state;
  const counts = (edge) => holdsEvidence(edge) && view.weights[edge.from] > 0;
  const referrals = ofKind(edges, REFERRAL).filter((edge) => edge.to !== observer && counts(edge));
  const reports = ofKind(edges, kind).filter((edge) => edge.to === target);
  const bearing = leadingTo(
    reports.map((edge) => edge.from),
    referrals,
  );
  // The nearest come first, so that a row needs only those above it, loops apart.
  const nearestFirst = new Set([...reachedFrom([observer], referrals), ...state.nodes.keys()]);
  const witnesses = [...nearestFirst].filter((node) => node !== observer && bearing.has(node));
  return {
    reports,
    referrals,
    witnesses: inOrderOfNeed(witnesses, referrals),
    hasLoop: witnesses.some((node) => liesOnLoop(node, referrals)),
  };
}

/** The witnesses, each after those who report on them, as far as loops allow. */
function inOrderOfNeed(witnesses, referrals) {
  const waiting = new Set(witnesses);
  const isReady = (node) => !referrals.some((edge) => edge.to === node && waiting.has(edge.from));
  const ordered = [];
  while (waiting.size > 0) {
    const next = [...waiting].find(isReady) ?? [...waiting][0];
    waiting.delete(next);
    ordered.push(next);
  }
  return ordered;
}

/** The formula of the rule g. */
function ruleText(state) {
  const formulas = {
    belief: "b",
    sqrt_belief: "√b",
    expectation: "b + u/2",
    linear: `p/${amountText(safeTheta(state))}`,
  };
  return formulas[state.g];
}

/** EBSL: each witness's evidence, opinion and weight, what they pass on, and the sum. */
export function ebslWorking(state, answers) {
  const { nodes, c } = state;
  const { rounds, limit } = answers.ebsl;
  const cast = castOf(state, answers.kind, limit ?? rounds.at(-1));
  const parts = [
    sentence(
      `Evidence (p, n) is the opinion (b, d, u) = (p, n, ${c}) / (p + n + ${c}). A witness has ` +
        `the weight g = ${ruleText(state)}, and that share of their evidence is accepted. ` +
        `The observer, ${nodes[state.observer].name}, has the weight 1.`,
    ),
  ];
  if (cast.hasLoop) {
    parts.push(html("h4", {}, "Go round the loops"), ...weightsByRound(state, answers.ebsl, cast));
  }
  if (limit === null) {
    return [...parts, sentence("The equations do not settle, so there is no verdict.")];
  }

  const product = (edge) =>
    `${amountText(limit.weights[edge.from])}\u00a0×\u00a0${evidenceText(edge)}`;
  if (cast.witnesses.length > 0) {
    const rows = cast.witnesses.map((node) => {
      const arriving = cast.referrals.filter((edge) => edge.to === node);
      const terms = arriving.map((edge) => `${product(edge)} from\u00a0${nodes[edge.from].name}`);
      const evidence = limit[REFERRAL][node];
      const figures = [evidenceText(evidence), opinionText(evidence, c)];
      const sum = terms.join("\n+ ") || "nothing";
      return [nodes[node].name, sum, ...figures, amountText(limit.weights[node])];
    });
    const header = ["Witness", "What is accepted about them", "Sum (p, n)", "Opinion (b, d, u)"];
    parts.push(html("h4", {}, "Weigh each witness"), textTable([...header, "Weight"], rows));
  }

  const verdict = limit[answers.kind][state.target];
  const rows = cast.reports.map((edge) => {
    const passedOn = scaled(limit.weights[edge.from], edge);
    return [nodes[edge.from].name, product(edge), evidenceText(passedOn)];
  });
  rows.push(["Sum", "", evidenceText(verdict)]);
  parts.push(
    html("h4", {}, `Add up the reports about ${nodes[state.target].name}`),
    textTable(["Witness", "Weight × report", "Passed on (p, n)"], rows),
    conclusion(verdict, c),
  );
  return parts;
}

/** The weights after each of the first rounds, and in the limit. */
function weightsByRound(state, { rounds, limit }, { witnesses }) {
  // The view of a round holds the weights that the round before it has found.
  const views = rounds.slice(1, FIRST_ROUNDS + 1);
  const header = ["Weight of", ...views.map((_, index) => `Round ${index + 1}`)];
  if (limit !== null) {
    views.push(limit);
    header.push("Limit");
  }
  const rows = witnesses.map((node) => {
    return [state.nodes[node].name, ...views.map((view) => amountText(view.weights[node]))];
  });
  return [
    sentence(
      "In a loop, the weights depend on each other. So start from the observer's own " +
        "evidence, and weigh all witnesses again and again, until nothing changes.",
    ),
    textTable(header, rows),
  ];
}

const CLASSIC_RULES = "x ⊗ y multiplies b and d of y by the belief of x, and ⊕ adds evidence.";

/** Classic Subjective Logic: the formula, and the value of each ⊗ and ⊕ in it. */
export function classicWorking(state, answers) {
  const { formula, hasPath } = answers.classic;
  if (!hasPath) {
    return [sentence("There is no path, and so no formula."), conclusion(formula.opinion, state.c)];
  }
  const steps = { rows: [], count: 0 };
  listSteps(formula, state, steps);
  return [
    sentence(`[i,j] is the opinion on the edge from i to j. ${CLASSIC_RULES}`),
    html("p", { class: "formula" }, formulaText(formula, state)),
    textTable(["Step", "Is", "Opinion (b, d, u)", "Evidence (p, n)"], steps.rows),
    conclusion(formula.opinion, state.c),
  ];
}

/** A formula as text, with brackets around each part that has the other operator. */
function formulaText(formula, state) {
  if (formula.operator === undefined) {
    const { from, to } = state.edges[formula.edge];
    return `[${state.nodes[from].name},${state.nodes[to].name}]`;
  }
  const texts = formula.parts.map((part) => {
    const needsBrackets = part.operator !== undefined && part.operator !== formula.operator;
    return needsBrackets ? `(${formulaText(part, state)})` : formulaText(part, state);
  });
  return texts.join(` ${formula.operator} `);
}

/** Add a row for each part of a formula and then for the whole. Return the whole's name. */
function listSteps(formula, state, steps) {
  let name;
  let meaning = "an edge";
  if (formula.operator === undefined) {
    name = formulaText(formula, state);
  } else {
    // From the right, since that is the order in which a chain of ⊗ is worked out.
    const names = formula.parts.toReversed().map((part) => listSteps(part, state, steps));
    meaning = names.toReversed().join(` ${formula.operator} `);
    steps.count += 1;
    name = `x${steps.count}`;
  }
  const { opinion } = formula;
  steps.rows.push([name, meaning, opinionText(opinion, state.c), evidenceText(opinion)]);
  return name;
}

/** Flow-SL: the equation of each witness and of the target, with its value. */
export function flowWorking(state, answers) {
  const { nodes, observer, target, c } = state;
  const { limit } = answers.flow;
  if (limit === null) {
    return [sentence("The equations do not settle, so there is no verdict.")];
  }
  const cast = castOf(state, answers.kind, limit);
  const term = (edge) => {
    const report = `[${nodes[edge.from].name},${nodes[edge.to].name}]`;
    return edge.from === observer ? report : `R(${nodes[edge.from].name})\u00a0⊗\u00a0${report}`;
  };
  const rows = cast.witnesses.map((node) => {
    const terms = cast.referrals.filter((edge) => edge.to === node).map(term);
    const evidence = limit[REFERRAL][node];
    const figures = [opinionText(evidence, c), evidenceText(evidence)];
    return [`R(${nodes[node].name})`, terms.join(" ⊕ ") || "nothing", ...figures];
  });

  const verdict = limit[answers.kind][target];
  const reportRows = cast.reports.map((edge) => {
    const passedOn = scaled(flowRule(state).share(limit.weights[edge.from], edge), edge);
    const figures = [opinionText(passedOn, c), evidenceText(passedOn)];
    return [term(edge), opinionText(edge, c), ...figures];
  });
  const symbol = answers.kind === FUNCTIONAL ? "F" : "R";
  const whole = `${symbol}(${nodes[target].name}), their ⊕`;
  reportRows.push([whole, "", opinionText(verdict, c), evidenceText(verdict)]);

  const parts = [
    sentence(
      "R(k) is the observer's opinion of k, and [i,j] that on the edge from i to j. " +
        CLASSIC_RULES,
    ),
  ];
  if (rows.length > 0) {
    const heading = cast.hasLoop ? "Judge each witness, in the limit" : "Judge each witness";
    const header = ["Witness", "Is", "Opinion (b, d, u)", "Evidence (p, n)"];
    parts.push(html("h4", {}, heading), textTable(header, rows));
  }
  return [
    ...parts,
    html("h4", {}, `Combine the reports about ${nodes[target].name}`),
    textTable(["Report", "As given", "Discounted (b, d, u)", "Evidence (p, n)"], reportRows),
    conclusion(verdict, c),
  ];
}
