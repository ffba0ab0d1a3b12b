// The list of rings, and the panel for one of them. A ring is a position in `network.rings`
// where it is called `index`.
import { network, ratingsInto, wordOf } from "./data.js";
import { button, byId, element, faint, paragraph, remark } from "./dom.js";
import { amountInWords, countOf, someNames, withCommas } from "./figures.js";
import { seedSentences } from "./header.js";
import { chooseRing } from "./state.js";
import {
  figureColumn,
  nodeColumn,
  reportedColumns,
  shortTable,
  tableOfSome,
  verdictColumn,
} from "./table.js";

const WHAT_A_RING_IS = "A ring is a group that praises itself. It is a lead, and no proof.";
const WHOSE_RINGS = "Rings come from the community's view by the robust rule.";
const NO_RINGS = "Rings, or groups that praise themselves: 0.";
const RINGS_UNKNOWN =
  "Rings could not be looked for, since the community's robust view reaches no steady answer.";
// The list of rings names this many members of each.
const NAMED_MEMBERS = 3;

/** What a ring is called. People count from 1. */
function ringTitle(index) {
  return `Ring ${index + 1}`;
}

/** A button that opens a ring. */
export function ringButton(index) {
  return button("node", () => chooseRing(index), ringTitle(index));
}

/** An amount within a sentence, with no decimals if it is whole. */
function shortAmount(amount) {
  return amountInWords(amount).replace(/\.000$/, "");
}

/** What a ring claims and gets, and when its accounts appeared. */
export function ringInWords(ring) {
  const claims =
    `${withCommas(ring.memberCount)} accounts claim ${shortAmount(ring.inner)} among themselves, ` +
    `and ${shortAmount(ring.outer)} is accepted from outside.`;
  if (!ring.period) return claims;
  return `${claims} First seen ${ring.period}.`;
}

/** The section on a ring's members. */
function memberSection(view, ring) {
  return tableOfSome({
    title: "Members",
    total: ring.memberCount,
    id: "members",
    columns: [
      nodeColumn("member", view, wordOf),
      verdictColumn("expectation", view, "expectation", wordOf),
    ],
    items: ring.members,
  });
}

/** The section on the outsiders whose praise of a ring is accepted. */
function voucherSection(view, ring) {
  return tableOfSome({
    title: "Vouchers, who let them in",
    total: ring.voucherCount,
    id: "vouchers",
    columns: [
      nodeColumn("voucher", view, (voucher) => wordOf(voucher.node)),
      figureColumn("praise accepted", (voucher) => voucher.praise),
      verdictColumn("expectation", view, "expectation", (voucher) => wordOf(voucher.node)),
    ],
    items: ring.vouchers,
  });
}

/** The section on what a ring's members say of each other. */
function innerRatingSection(view, ring) {
  return tableOfSome({
    title: "Ratings among the members",
    total: ring.ratingCount,
    id: "inside",
    columns: [
      nodeColumn("from", view, (edge) => wordOf(network.source[edge])),
      nodeColumn("to", view, (edge) => wordOf(network.target[edge])),
      ...reportedColumns("good", "bad"),
    ],
    items: ratingsInto(ring, ring.members),
  });
}

/** The parts of the panel for a ring. */
export function explainRing(view, index) {
  const ring = network.rings[index];
  const isCommunity = true;
  const background = [WHAT_A_RING_IS, WHOSE_RINGS, ...seedSentences(isCommunity)];
  return [
    element("h2", { id: "chosen" }, ringTitle(index)),
    paragraph(ringInWords(ring)),
    remark(background.join(" ")),
    ...memberSection(view, ring),
    ...voucherSection(view, ring),
    ...innerRatingSection(view, ring),
  ];
}

/** The first few members of a ring, by name. */
function firstMembers(ring) {
  if (ring.members.length === 0) return "none of them is on this page";
  const names = ring.members.slice(0, NAMED_MEMBERS).map((node) => network.names[node]);
  return someNames(names, ring.memberCount);
}

/** The table of all rings on the page. A click anywhere in a row opens its ring. */
function ringTable() {
  const { rings } = network;
  const columns = [
    {
      title: "ring",
      hasNotes: true,
      value: (index) => index,
      cell: (index) => [ringButton(index), faint(firstMembers(rings[index]))],
    },
    figureColumn("members", (index) => rings[index].memberCount, withCommas),
    figureColumn("claimed inside", (index) => rings[index].inner),
    figureColumn("from outside", (index) => rings[index].outer),
  ];
  return shortTable("ring-table", columns, [...rings.keys()], (row, index) => {
    row.onclick = () => chooseRing(index);
  });
}

/** Fills the list of rings, which is the same in every view. */
function setUpRingList() {
  const list = byId("rings");
  if (network.rings.length === 0) {
    byId("no-rings").textContent = network.ringCount === null ? RINGS_UNKNOWN : NO_RINGS;
    byId("no-rings").hidden = false;
    return;
  }
  list.hidden = false;
  list.append(
    element("summary", {}, `Rings: ${withCommas(network.ringCount)}`),
    remark(WHAT_A_RING_IS),
    ringTable(),
  );
  const absentCount = network.ringCount - network.rings.length;
  if (absentCount > 0) {
    const absent = countOf(absentCount, "more ring");
    list.append(remark(`This page leaves out ${absent}, of lower score.`));
  }
}

setUpRingList();
