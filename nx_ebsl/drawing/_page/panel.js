// One node's opinion, and who reported what. A section is a list of elements, which may be empty.
import { chainInWords, citedReports } from "./chains.js";
import {
  edgesFrom,
  HEARD,
  hasChains,
  isBlocked,
  isKnownCheat,
  NEGLIGIBLE,
  nameOf,
  network,
  nodeOf,
  otherSubject,
  ratedBy,
  reportsInGroup,
  reportsOn,
  totalsOn,
  UNHEARD,
  wordOf,
} from "./data.js";
import { element, faint, paragraph, remark } from "./dom.js";
import {
  amountInWords,
  amountText,
  verdictText,
  weightText,
  withCommas,
  withoutExponents,
} from "./figures.js";
import { ringButton, ringInWords } from "./rings.js";
import {
  figureColumn,
  nodeColumn,
  reportedColumns,
  roleInWords,
  shortTable,
  subjectButton,
  tableOfSome,
  verdictColumn,
} from "./table.js";

const KNOWN_CHEAT =
  "This is a known cheat, whose word counts for nothing. Others' praise for them still counts.";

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
function opinionBar(view, subject) {
  const bar = element("div", { className: "opinion" });
  for (const key of ["b", "d", "u"]) {
    const part = element("span", {});
    part.style.flex = view[key][subject];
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
function verdictSection(view, subject) {
  if (isBlocked(subject)) return [paragraph("Verdict: ", boldFigure("blocked", "blocked"))];
  const belief = boldFigure("b", view.b[subject]);
  const disbelief = boldFigure("d", view.d[subject]);
  const uncertainty = boldFigure("u", view.u[subject]);
  const expectation = boldFigure("expectation", view.expectation[subject]);
  const low = boldFigure("low", view.low[subject]);
  const high = boldFigure("high", view.high[subject]);
  const good = boldFigure("p", amountText(view.p[subject]));
  const bad = boldFigure("n", amountText(view.n[subject]));
  return [
    opinionBar(view, subject),
    paragraph("Belief ", belief, ", disbelief ", disbelief, ", uncertainty ", uncertainty),
    paragraph("Expectation ", expectation, "; 95% credible interval ", low, " to ", high),
    paragraph("Accepted evidence: ", good, " good, ", bad, " bad"),
  ];
}

/** Sentences on the evidence that a subject has from the start, and not from a report. */
function seededSentences(view, subject) {
  if (!(subject in view.seeded)) return [];
  const { good, bad } = view.seeded[subject];
  if (network.seedsFrom !== null) {
    const amounts = `${amountInWords(good)} good and ${amountInWords(bad)} bad`;
    return [`Of the evidence, ${amounts} come from ${network.seedsFrom}.`];
  }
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

/** The sentence for a subject with no reports. Its node may have some in its other role. */
function nobodyReports(subject) {
  if (otherSubject(subject) === null) return "Nobody reports on this node.";
  return `Nobody reports on this node ${roleInWords(subject)}.`;
}

/** Sentences on what the reports alone do not explain. */
function verdictRemarks(view, subject) {
  if (isBlocked(subject)) return ["This node is blocked, and so it ranks last."];
  if (subject === view.unjudged) {
    return ["This is the observer, who has no opinion of their own word."];
  }
  const sentences = [];
  const hasReports = reportsOn(view, subject).length > 0 || subject in view.elsewhere;
  if (isKnownCheat(view, subject)) sentences.push(KNOWN_CHEAT);
  if (!hasReports) sentences.push(nobodyReports(subject));
  sentences.push(...seededSentences(view, subject));
  return sentences;
}

/** Who gave a report. */
function witnessOf(report) {
  return network.source[report];
}

/** The subject whose verdict gives a report its weight. */
function witnessWordOf(report) {
  return wordOf(witnessOf(report));
}

/** The section that leads to the other verdict on a node that is both a user and a thing. */
function otherRoleSection(view, subject) {
  const other = otherSubject(subject);
  if (other === null || other === view.unjudged) return [];
  const link = subjectButton(view, other, kindInWords(other));
  let verdict = verdictText(view, "expectation", other);
  if (!isBlocked(other)) verdict = `expectation ${verdict}`;
  const label = faint("This node has a second verdict. ");
  return [element("p", { id: "other-role" }, label, link, `: ${verdict}`)];
}

/** What the verdict on a subject is about. */
function kindInWords(subject) {
  return network.isThing[subject] ? "Trust in it, as a thing" : "Trust in their word";
}

/** The section that spells out the chain which the picture marks. */
function markedChainSection(view, subject) {
  const reports = citedReports(view, subject);
  if (reports.length === 0) return [];
  const witness = witnessOf(reports[0]);
  const chain = witness === view.observer ? network.names[witness] : chainInWords(view, witness);
  const label = faint("The weightiest report: ");
  return [element("p", { id: "way" }, label, `${chain} → ${nameOf(subject)}`)];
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
    nodeColumn("witness", view, witnessWordOf, (report) => arrivalInWords(view, report)),
    ...reportedColumns("reports good", "reports bad"),
    figureColumn("weight", (report) => view.weight[report], weightText),
    figureColumn("good", (report) => view.acceptedP[report]),
    figureColumn("bad", (report) => view.acceptedN[report]),
  ];
}

/** The columns for reports that have no weight. */
function unheardColumns(view) {
  return [
    nodeColumn("witness", view, witnessWordOf, (report) => reasonFor(view, report)),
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
function heardSection(view, subject) {
  const reports = reportsInGroup(view, subject, HEARD);
  if (reports.length === 0) return [];
  const onRow = hasChains(view) ? makePointable : null;
  return [
    element("h3", {}, `Heard: ${withCommas(reports.length)}`),
    shortTable("heard", heardColumns(view), reports, onRow),
  ];
}

/** The section on the reports of which next to nothing is accepted. */
function negligibleSection(view, subject) {
  const totals = totalsOn(view.negligible, subject);
  if (totals === null) return [];
  const reports = reportsInGroup(view, subject, NEGLIGIBLE);
  return [
    element("h3", {}, `Next to nothing: ${claimsInWords(totals)}`),
    shortTable("negligible", heardColumns(view), reports, makePointable),
  ];
}

/** The section on the reports of which nothing is accepted. */
function unheardSection(view, subject) {
  const totals = totalsOn(view.unheard, subject);
  if (totals === null) return [];
  const reports = reportsInGroup(view, subject, UNHEARD);
  return [
    element("h3", {}, `Not heard: ${claimsInWords(totals)}`),
    shortTable("unheard", unheardColumns(view), reports),
  ];
}

/** The section on the reports that the page has no room for. */
function elsewhereSection(view, subject) {
  const totals = totalsOn(view.elsewhere, subject);
  if (totals === null) return [];
  const { count, reportedP, reportedN, acceptedP, acceptedN } = totals;
  const opening = count === 1 ? "1 more report is" : `${withCommas(count)} more reports are`;
  const reported = `${amountInWords(reportedP)} good and ${amountInWords(reportedN)} bad`;
  const accepted = `${amountInWords(acceptedP)} and ${amountInWords(acceptedN)}`;
  return [remark(`${opening} not on this page: ${reported}, of which ${accepted} were accepted.`)];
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
      nodeColumn("node", view, ratedBy),
      ...reportedColumns("good", "bad"),
      verdictColumn("its expectation", view, "expectation", ratedBy),
    ],
    items: edgesFrom[node],
  });
}

/** The parts of the panel for a subject. */
export function explainSubject(view, subject) {
  const node = nodeOf(subject);
  return [
    element("h2", { id: "chosen" }, network.names[node]),
    faint(`${kindInWords(subject)}. ${view.rule}.`),
    ...verdictSection(view, subject),
    ...verdictRemarks(view, subject).map(remark),
    ...otherRoleSection(view, subject),
    ...markedChainSection(view, subject),
    ...heardSection(view, subject),
    ...negligibleSection(view, subject),
    ...unheardSection(view, subject),
    ...elsewhereSection(view, subject),
    ...ringSection("In a ring, which is a lead and no proof", (ring) =>
      ring.members.includes(node),
    ),
    ...ringSection("Rings that they let in", (ring) => vouchesFor(node, ring)),
    ...ratedSection(view, node),
  ];
}
