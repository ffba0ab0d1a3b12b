// One node's opinion, and who reported what.
import { chainInWords, citedReports } from "./chains.js";
import { edgesFrom, HEARD, NEGLIGIBLE, network, reportsOn, UNHEARD } from "./data.js";
import { element, faint, remark } from "./dom.js";
import { counted, inWords, plain, plainReason } from "./figures.js";
import { ringButton, ringInWords, tableOfSome } from "./rings.js";
import { figureColumn, nodeColumn, shortTable } from "./table.js";

export const introduction = () => [
  element("p", {}, "Choose a node in the network, the search or the list to see why."),
  remark(
    "Its expectation is the chance that the next dealing goes well. Belief and disbelief are " +
      "the parts that good and bad evidence support, and uncertainty is what is left.",
  ),
];

function summary(view, node) {
  const parts = ["b", "d", "u"].map((key) => {
    const part = element("span", {});
    part.style.cssText = `flex:${view[key][node]};background:var(--${key})`;
    return part;
  });
  const figure = (key, shown = String) =>
    element("b", { id: `figure-${key}` }, shown(view[key][node]));
  const line = (...words) => element("p", {}, ...words);
  const interval = ["; 95% credible interval ", figure("low"), " to ", figure("high")];
  return [
    element("div", { className: "opinion" }, ...parts),
    line("Belief ", figure("b"), ", disbelief ", figure("d"), ", uncertainty ", figure("u")),
    line("Expectation ", figure("expectation"), ...interval),
    line("Accepted evidence: ", figure("p", plain), " good, ", figure("n", plain), " bad"),
  ];
}

function remarks(view, node) {
  if (network.blocked.includes(node)) return ["This node is blocked, and so it ranks last."];
  if (node === view.unjudged)
    return ["This is the observer, who has no opinion of their own word."];
  const [good, bad] = view.seeded[node] ?? [];
  const head = network.about.namesSeeds ? "theirs as a seed" : "what every account starts with";
  return [
    !reportsOn(view, node).length && !view.elsewhere[node] && "Nobody reports on this node.",
    good > 0 && `Of the good evidence, ${inWords(good)} is ${head}.`,
    bad > 0 && `Of the bad evidence, ${inWords(bad)} was given with the seeds.`,
  ].filter(Boolean);
}

function markedChain(view, node) {
  const witness = network.source[citedReports(view, node)[0]];
  if (witness === undefined) return "";
  const way = witness === view.observer ? network.names[witness] : chainInWords(view, witness);
  const label = faint("The weightiest report: ");
  return element("p", { id: "way" }, label, `${way} → ${network.names[node]}`);
}

function witnesses(view, node) {
  const witness = (e) => network.source[e];
  const why = (e) => plainReason(view.why[e]);
  const way = (e) => (view.before ? chainInWords(view, witness(e)) : "");
  const reported = [
    figureColumn("reports good", (e) => network.reportedP[e]),
    figureColumn("reports bad", (e) => network.reportedN[e]),
  ];
  const ofUnheard = [nodeColumn("witness", view, witness, (e) => faint(why(e))), ...reported];
  const weight = (text) => (Number(text) ? text : "<0.0001");
  const ofHeard = [
    nodeColumn("witness", view, witness, (e) => faint(way(e) + (why(e) && `; cut: ${why(e)}`))),
    ...reported,
    figureColumn("weight", (e) => view.weight[e], weight),
    figureColumn("good", (e) => view.acceptedP[e]),
    figureColumn("bad", (e) => view.acceptedN[e]),
  ];
  const noteReport = (line, e) => Object.assign(line.dataset, { report: e });
  const claims = ([count, good, bad]) =>
    `${count}, who claim ${inWords(good)} good and ${inWords(bad)} bad`;
  return [
    [HEARD, "heard", "Heard", ofHeard, view.before && noteReport],
    [NEGLIGIBLE, "negligible", "Next to nothing", ofHeard, noteReport],
    [UNHEARD, "unheard", "Not heard", ofUnheard],
  ].flatMap(([group, id, title, columns, onRow]) => {
    const edges = reportsOn(view, node).filter((e) => view.group[e] === group);
    if (!edges.length) return [];
    const total = group === HEARD ? counted(edges.length) : claims(view[id][node]);
    return [element("h3", {}, `${title}: ${total}`), shortTable(id, columns, edges, onRow)];
  });
}

function leftOut([count, ...amounts]) {
  const [good, bad, p, n] = amounts.map(inWords);
  const more = count === "1" ? "1 more report is" : `${count} more reports are`;
  return remark(
    `${more} not on this page: ${good} good and ${bad} bad, of which ${p} and ${n} were accepted.`,
  );
}

function ringsAround(node) {
  const section = (title, holds) => {
    const lines = network.rings.flatMap((ring, i) =>
      holds(ring) ? element("p", {}, ringButton(i), " ", faint(ringInWords(ring))) : [],
    );
    return lines.length ? [element("h3", {}, title), ...lines] : [];
  };
  return [
    ...section("In a ring, which is a lead and no proof", (x) => x.members.includes(node)),
    ...section("Rings that they let in", (x) => x.vouchers.some(([i]) => i === node)),
  ];
}

function rated(view, node) {
  if (!network.given[node]) return [];
  return tableOfSome(
    "Whom they rated",
    network.given[node],
    "rated",
    [
      nodeColumn("node", view, (e) => network.target[e]),
      figureColumn("good", (e) => network.reportedP[e]),
      figureColumn("bad", (e) => network.reportedN[e]),
      figureColumn("its expectation", (e) => view.expectation[network.target[e]], String),
    ],
    edgesFrom[node],
  );
}

export function explain(view, node) {
  const kind = network.thing[node] ? "Trust in it, as a thing" : "Trust in their word";
  return [
    element("h2", { id: "chosen" }, network.names[node]),
    faint(`${kind}. ${view.rule}.`),
    ...summary(view, node),
    ...remarks(view, node).map(remark),
    markedChain(view, node),
    ...witnesses(view, node),
    view.elsewhere[node] ? leftOut(view.elsewhere[node]) : "",
    ...ringsAround(node),
    ...rated(view, node),
  ];
}
