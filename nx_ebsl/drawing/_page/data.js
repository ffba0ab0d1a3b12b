// The figures that Python has packed: `network` from content.py, and each view from views.py.
// A node or an edge is a position in their lists.
//
// A subject is what a verdict is about. Each node has one, with the node's own number. A node that
// is both a user and a thing has a second, and those come after all nodes.
import { byId } from "./dom.js";

// The values of `view.group`, which says how much a report counts.
export const HEARD = 0;
export const NEGLIGIBLE = 1;
export const UNHEARD = 2;

const packed = JSON.parse(byId("packed").textContent);

/** The network or a view, by its key. This undoes `_pack` in document.py. */
export async function unpack(key) {
  const bytes = Uint8Array.from(atob(packed[key]), (letter) => letter.charCodeAt(0));
  const compressed = new Blob([bytes]).stream();
  const json = compressed.pipeThrough(new DecompressionStream("gzip"));
  return new Response(json).json();
}

export const network = await unpack("network");
export const allNodes = [...network.ids.keys()];
export const allEdges = [...network.source.keys()];

// For each node, the edges that leave it.
export const edgesFrom = allNodes.map(() => []);
for (const edge of allEdges) {
  edgesFrom[network.source[edge]].push(edge);
}

const blockedNodes = new Set(network.blocked);
const knownCheats = new Set(network.cheats);
// From each node that has two subjects to the second.
const secondSubjects = new Map(
  network.withTwoRoles.map((node, position) => [node, allNodes.length + position]),
);

/** The node that a subject belongs to. */
export function nodeOf(subject) {
  if (subject < allNodes.length) return subject;
  return network.withTwoRoles[subject - allNodes.length];
}

/** The name of a subject's node. */
export function nameOf(subject) {
  return network.names[nodeOf(subject)];
}

/** The other subject of the same node, or null if it has only one. */
export function otherSubject(subject) {
  if (subject >= allNodes.length) return nodeOf(subject);
  return secondSubjects.get(subject) ?? null;
}

/** A node as a thing, or else its word. Of a node that has one subject, it is that one. */
export function subjectOf(node, asThing) {
  if (Boolean(network.isThing[node]) === asThing) return node;
  return otherSubject(node) ?? node;
}

/** The subject whose verdict gives a node its weight as a witness. */
export function wordOf(node) {
  return subjectOf(node, false);
}

/** The subject that an edge reports on. */
export function ratedBy(edge) {
  return subjectOf(network.target[edge], Boolean(network.isFunctional[edge]));
}

/** Whether a subject's node is on the list of blocked nodes. */
export function isBlocked(subject) {
  return blockedNodes.has(nodeOf(subject));
}

/** Whether a subject is the word of a known cheat. The plain sum knows of none. */
export function isKnownCheat(view, subject) {
  return hasChains(view) && !network.isThing[subject] && knownCheats.has(nodeOf(subject));
}

/** Whether reports arrive by chains of referrals in this view. In the plain sum they do not. */
export function hasChains(view) {
  return view.before !== null;
}

/** The edges that bear on a subject's verdict, the weightiest first. */
export function reportsOn(view, subject) {
  return view.reports.slice(view.starts[subject], view.starts[subject + 1]);
}

/** Those reports on a subject that are in one group: HEARD, NEGLIGIBLE or UNHEARD. */
export function reportsInGroup(view, subject, group) {
  return reportsOn(view, subject).filter((report) => view.group[report] === group);
}

/** A subject's entry in `view.negligible`, `view.unheard` or `view.elsewhere`, or null. */
export function totalsOn(totalsBySubject, subject) {
  if (!(subject in totalsBySubject)) return null;
  const [count, reportedP, reportedN, acceptedP, acceptedN] = totalsBySubject[subject];
  return { count, reportedP, reportedN, acceptedP, acceptedN };
}

/** The referrals that these raters gave to a ring's members. */
export function ratingsInto(ring, raters) {
  const members = new Set(ring.members);
  const given = raters.flatMap((rater) => edgesFrom[rater]);
  return given.filter((edge) => members.has(network.target[edge]) && !network.isFunctional[edge]);
}
