// The list of rings, and the panel for one of them.
import { network, ratingsInto } from "./data.js";
import { button, byId, element, faint, remark } from "./dom.js";
import { counted, inWords, several } from "./figures.js";
import { seedsInWords } from "./header.js";
import { chooseRing } from "./state.js";
import { figureColumn, nodeColumn, shortTable } from "./table.js";

const LEAD = "A ring is a group that praises itself. It is a lead, and no proof.";

export const ringButton = (i) => button("node", () => chooseRing(i), `Ring ${i + 1}`);

export function ringInWords({ total, evidence, period }) {
  const [inner, outer] = evidence.map((x) => inWords(x).replace(/\.000$/, ""));
  const seen = period && ` First seen ${period}.`;
  return (
    `${counted(total[0])} accounts claim ${inner} among themselves, ` +
    `and ${outer} is accepted from outside.${seen}`
  );
}

// A heading and a table, and how many of the `total` the page does not hold.
export function tableOfSome(title, total, id, columns, items) {
  const absent = total - items.length;
  const more = `${counted(absent)} ${items.length ? "more " : ""}${absent === 1 ? "is" : "are"}`;
  return [
    element("h3", {}, `${title}: ${counted(total)}`),
    items.length ? shortTable(id, columns, items) : "",
    absent ? remark(`${more} not on this page.`) : "",
  ];
}

export function explainRing(view, index) {
  const ring = network.rings[index];
  const [members, vouchers, ratings] = ring.total;
  const expectation = (nodeOf) =>
    figureColumn("expectation", (x) => view.expectation[nodeOf(x)], String);
  const ofMembers = [nodeColumn("member", view, (i) => i), expectation((i) => i)];
  const ofVouchers = [
    nodeColumn("voucher", view, ([i]) => i),
    figureColumn("praise accepted", ([, amount]) => amount),
    expectation(([i]) => i),
  ];
  const ofRatings = [
    nodeColumn("from", view, (e) => network.source[e]),
    nodeColumn("to", view, (e) => network.target[e]),
    figureColumn("good", (e) => network.reportedP[e]),
    figureColumn("bad", (e) => network.reportedN[e]),
  ];
  const inside = ratingsInto(ring, ring.members);
  return [
    element("h2", { id: "chosen" }, `Ring ${index + 1}`),
    element("p", {}, ringInWords(ring)),
    remark(
      `${LEAD} Rings come from the community's view by the robust rule. ${seedsInWords(true)}`,
    ),
    ...tableOfSome("Members", members, "members", ofMembers, ring.members),
    ...tableOfSome("Vouchers, who let them in", vouchers, "vouchers", ofVouchers, ring.vouchers),
    ...tableOfSome("Ratings among the members", ratings, "inside", ofRatings, inside),
  ];
}

function firstMembers({ members, total }) {
  const names = members.slice(0, 3).map((i) => network.names[i]);
  if (!names.length) return "none of them is on this page";
  const more = total[0] - names.length;
  return names.join(", ") + (more ? ` and ${counted(more)} more` : "");
}

function listRings() {
  const { rings, ringCount } = network;
  const columns = [
    {
      title: "ring",
      value: String,
      cell: (i) => [ringButton(i), faint(firstMembers(rings[i]))],
    },
    figureColumn("members", (i) => rings[i].total[0], counted),
    figureColumn("claimed inside", (i) => rings[i].evidence[0]),
    figureColumn("from outside", (i) => rings[i].evidence[1]),
  ];
  const absent = ringCount - rings.length;
  byId("rings").hidden = !ringCount;
  byId("rings").append(
    element("summary", {}, `Rings: ${counted(ringCount)}`),
    remark(LEAD),
    shortTable("ring-table", columns, [...rings.keys()], (line, i) => {
      line.onclick = () => chooseRing(i);
    }),
    absent ? remark(`This page leaves out ${several(absent, "more ring")}, of lower score.`) : "",
  );
}

listRings();
