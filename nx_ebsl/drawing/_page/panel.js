// One node's opinion, and who reported what. A section is a list of elements, which may be empty.
import { chainInWords, citedReports } from "./chains.js";
import {
  edgesFrom,
  HEARD,
  hasChains,
  isBlocked,
  NEGLIGIBLE,
  network,
  reportsInGroup,
  reportsOn,
  totalsOn,
  UNHEARD,
} from "./data.js";
import { element, faint, paragraph, remark } from "./dom.js";
import { amountInWords, amountText, weightText, withCommas, withoutExponents } from "./figures.js";
import { ringButton, ringInWords } from "./rings.js";
import {
  figureColumn,
  nodeColumn,
  reportedColumns,
  shortTable,
  tableOfSome,
  verdictColumn,
} from "./table.js";

/** The parts of the panel while nothing is chosen. */
export function introduction() {
  return [
    paragraph("Choose a node in the network, the search or the list to see why."),
    remark(
      "Its expectation is the chance that the next dealing goes well. Belief and disbelief are " +
        "the parts that good and bad evidence support, and uncertainty is what is left.",
    ),
  ];
}

/** A bar that is shared out among belief, disbelief and uncertainty. */
function opinionBar(view, node) {
  const bar = element("div", { className: "opinion" });
  for (const key of ["b", "d", "u"]) {
    const part = element("span", {});
    part.style.flex = view[key][node];
    part.style.background = `var(--${key})`;
    bar.append(part);
  }
  return bar;
}

/** A figure of the verdict, in bold. */
function boldFigure(key, text) {
  return element("b", { id: `figure-${key}` }, text);
}

/** The section with the figures of the verdict. A blocked node has none; see `verdictText`. */
function verdictSection(view, node) {
  if (isBlocked(node)) return [paragraph("Verdict: ", boldFigure("blocked", "blocked"))];
  const belief = boldFigure("b", view.b[node]);
  const disbelief = boldFigure("d", view.d[node]);
  const uncertainty = boldFigure("u", view.u[node]);
  const expectation = boldFigure("expectation", view.expectation[node]);
  const low = boldFigure("low", view.low[node]);
  const high = boldFigure("high", view.high[node]);
  const good = boldFigure("p", amountText(view.p[node]));
  const bad = boldFigure("n", amountText(view.n[node]));
  return [
    opinionBar(view, node),
    paragraph("Belief ", belief, ", disbelief ", disbelief, ", uncertainty ", uncertainty),
    paragraph("Expectation ", expectation, "; 95% credible interval ", low, " to ", high),
    paragraph("Accepted evidence: ", good, " good, ", bad, " bad"),
  ];
}

/** Sentences on the evidence that a node has from the start, and not from a report. */
function seededSentences(view, node) {
  if (!(node in view.seeded)) return [];
  const { good, bad } = view.seeded[node];
  const sentences = [];
  if (Number(good) > 0) {
    const { namesSeeds } = network.settings;
    const origin = namesSeeds ? "theirs as a seed" : "what every account starts with";
    sentences.push(`Of the good evidence, ${amountInWords(good)} is ${origin}.`);
  }
  if (Number(bad) > 0) {
    sentences.push(`Of the bad evidence, ${amountInWords(bad)} was given with the seeds.`);
  }
  return sentences;
}

/** Sentences on what the reports alone do not explain. */
function verdictRemarks(view, node) {
  if (isBlocked(node)) return ["This node is blocked, and so it ranks last."];
  if (node === view.unjudged) {
    return ["This is the observer, who has no opinion of their own word."];
  }
  const sentences = [];
  const hasReports = reportsOn(view, node).length > 0 || node in view.elsewhere;
  if (!hasReports) sentences.push("Nobody reports on this node.");
  sentences.push(...seededSentences(view, node));
  return sentences;
}

/** Who gave a report. */
function witnessOf(report) {
  return network.source[report];
}

/** The section that spells out the chain which the picture marks. */
function markedChainSection(view, node) {
  const reports = citedReports(view, node);
  if (reports.length === 0) return [];
  const witness = witnessOf(reports[0]);
  const chain = witness === view.observer ? network.names[witness] : chainInWords(view, witness);
  const label = faint("The weightiest report: ");
  return [element("p", { id: "way" }, label, `${chain} → ${network.names[node]}`)];
}

/** Why a report was cut or not heard; empty if it was neither. */
function reasonFor(view, report) {
  return withoutExponents(view.why[report] ?? "");
}

/** How a report that is heard arrives, and why it was cut, if it was. */
function arrivalInWords(view, report) {
  if (!hasChains(view)) return "";
  const chain = chainInWords(view, witnessOf(report));
  const reason = reasonFor(view, report);
  if (reason === "") return chain;
  return `${chain}; cut: ${reason}`;
}

/** The columns for reports that have some weight. */
function heardColumns(view) {
  return [
    nodeColumn("witness", view, witnessOf, (report) => faint(arrivalInWords(view, report))),
    ...reportedColumns("reports good", "reports bad"),
    figureColumn("weight", (report) => view.weight[report], weightText),
    figureColumn("good", (report) => view.acceptedP[report]),
    figureColumn("bad", (report) => view.acceptedN[report]),
  ];
}

/** The columns for reports that have no weight. */
function unheardColumns(view) {
  return [
    nodeColumn("witness", view, witnessOf, (report) => faint(reasonFor(view, report))),
    ...reportedColumns("reports good", "reports bad"),
  ];
}

/** Notes its report on a row, so that main.js can mark the chain of the row under the pointer. */
function makePointable(row, report) {
  row.dataset.report = report;
}

/** How many witnesses a group has, and what they claim in all. */
function claimsInWords({ count, reportedP, reportedN }) {
  const claims = `${amountInWords(reportedP)} good and ${amountInWords(reportedN)} bad`;
  return `${withCommas(count)}, who claim ${claims}`;
}

/** The section on the reports that make the verdict. */
function heardSection(view, node) {
  const reports = reportsInGroup(view, node, HEARD);
  if (reports.length === 0) return [];
  const onRow = hasChains(view) ? makePointable : null;
  return [
    element("h3", {}, `Heard: ${withCommas(reports.length)}`),
    shortTable("heard", heardColumns(view), reports, onRow),
  ];
}

/** The section on the reports of which next to nothing is accepted. */
function negligibleSection(view, node) {
  const totals = totalsOn(view.negligible, node);
  if (totals === null) return [];
  const reports = reportsInGroup(view, node, NEGLIGIBLE);
  return [
    element("h3", {}, `Next to nothing: ${claimsInWords(totals)}`),
    shortTable("negligible", heardColumns(view), reports, makePointable),
  ];
}

/** The section on the reports of which nothing is accepted. */
function unheardSection(view, node) {
  const totals = totalsOn(view.unheard, node);
  if (totals === null) return [];
  const reports = reportsInGroup(view, node, UNHEARD);
  return [
    element("h3", {}, `Not heard: ${claimsInWords(totals)}`),
    shortTable("unheard", unheardColumns(view), reports),
  ];
}

/** The section on the reports that the page has no room for. */
function elsewhereSection(view, node) {
  const totals = totalsOn(view.elsewhere, node);
  if (totals === null) return [];
  const { count, reportedP, reportedN, acceptedP, acceptedN } = totals;
  const subject = count === 1 ? "1 more report is" : `${withCommas(count)} more reports are`;
  const reported = `${amountInWords(reportedP)} good and ${amountInWords(reportedN)} bad`;
  const accepted = `${amountInWords(acceptedP)} and ${amountInWords(acceptedN)}`;
  return [remark(`${subject} not on this page: ${reported}, of which ${accepted} were accepted.`)];
}

/** A section with a line for each ring that `isWanted`. */
function ringSection(title, isWanted) {
  const lines = [];
  for (const [index, ring] of network.rings.entries()) {
    if (isWanted(ring)) lines.push(paragraph(ringButton(index), " ", faint(ringInWords(ring))));
  }
  if (lines.length === 0) return [];
  return [element("h3", {}, title), ...lines];
}

/** Whether a node is one of those who let a ring in. */
function vouchesFor(node, ring) {
  return ring.vouchers.some((voucher) => voucher.node === node);
}

/** The section on the ratings that a node gave. */
function ratedSection(view, node) {
  if (network.ratingsGiven[node] === 0) return [];
  return tableOfSome({
    title: "Whom they rated",
    total: network.ratingsGiven[node],
    id: "rated",
    columns: [
      nodeColumn("node", view, (edge) => network.target[edge]),
      ...reportedColumns("good", "bad"),
      verdictColumn("its expectation", view, "expectation", (edge) => network.target[edge]),
    ],
    items: edgesFrom[node],
  });
}

/** The parts of the panel for a node. */
export function explainNode(view, node) {
  const kind = network.isThing[node] ? "Trust in it, as a thing" : "Trust in their word";
  return [
    element("h2", { id: "chosen" }, network.names[node]),
    faint(`${kind}. ${view.rule}.`),
    ...verdictSection(view, node),
    ...verdictRemarks(view, node).map(remark),
    ...markedChainSection(view, node),
    ...heardSection(view, node),
    ...negligibleSection(view, node),
    ...unheardSection(view, node),
    ...elsewhereSection(view, node),
    ...ringSection("In a ring, which is a lead and no proof", (ring) =>
      ring.members.includes(node),
    ),
    ...ringSection("Rings that they let in", (ring) => vouchesFor(node, ring)),
    ...ratedSection(view, node),
  ];
}
