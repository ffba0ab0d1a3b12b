// The state of the page, and the *record* that stands for it in a link and in the file.
// docs/playground.md describes the record. Users keep their links, so a change must
// leave every record of version 1 meaning what it means now.

import { NAMED_RULES } from "./equations.js";
import {
  checkAmount,
  checkConstant,
  checkEnds,
  checkName,
  checkSize,
  FUNCTIONAL,
  LIMITS,
  REFERRAL,
  Refusal,
  spellsNumber,
} from "./network.js";

/** The parts of the page that can be hidden. */
const HIDEABLE = ["calculation", "answers", "dropped", "repeated"];
/** What a record means by a field that it lacks. */
const DEFAULT_FIELDS = {
  title: "",
  note: "",
  observer: null,
  target: null,
  trust: null,
  g: "belief",
  c: 2,
  round: null,
  hidden: [],
  selected: null,
};

/** The record of a state. */
export function recordOf(state) {
  const nodes = state.nodes.map(({ name, isNumber, x, y }) => {
    const looksLikeNumber = !isNumber && spellsNumber(name);
    return looksLikeNumber ? [name, x, y, "text"] : [name, x, y];
  });
  const edges = state.edges.map(({ from, to, p, n, kind }) => [from, to, p, n, kind]);
  let selected = null;
  if (state.selected !== null) {
    selected = [state.selected.type, state.selected.index];
  }
  return { ...state, nodes, edges, selected };
}

/** The state that a record stands for. It may come from anywhere, so all is checked. */
export function stateOf(record) {
  demand(Array.isArray(record?.nodes) && Array.isArray(record.edges), "network");
  checkSize(record.nodes.length, record.edges.length);
  const nodes = [];
  for (const entry of record.nodes) {
    nodes.push(nodeOf(entry, nodes));
  }
  const edges = [];
  for (const entry of record.edges) {
    edges.push(edgeOf(entry, edges, nodes));
  }

  const fields = { ...DEFAULT_FIELDS, ...record };
  const { title, note, observer, target, trust, g, c, round, hidden } = fields;
  demand(isShortText(title), "title");
  demand(isShortText(note), "note");
  demand(observer === null || isIndexInto(nodes, observer), "observer");
  demand(target === null || isIndexInto(nodes, target), "target");
  demand([null, REFERRAL, FUNCTIONAL].includes(trust), "kind of trust");
  demand(Object.keys(NAMED_RULES).includes(g), "g");
  checkConstant(c);
  demand(round === null || (Number.isInteger(round) && round >= 1), "round");
  demand(Array.isArray(hidden) && hidden.every((part) => HIDEABLE.includes(part)), "hidden parts");
  const selected = selectionOf(fields.selected, nodes, edges);
  return { title, note, nodes, edges, observer, target, trust, g, c, round, hidden, selected };
}

/** A node from its entry in a record. */
function nodeOf(entry, others) {
  demand(Array.isArray(entry), "nodes");
  const [name, x, y, type] = entry;
  checkName(name, others);
  demand(type === undefined || type === "text", "nodes");
  demand(isCoordinate(x) && isCoordinate(y), "positions");
  return { name, isNumber: type === undefined && spellsNumber(name), x, y };
}

/** An edge from its entry in a record. */
function edgeOf(entry, others, nodes) {
  demand(Array.isArray(entry), "edges");
  const [from, to, p, n, kind] = entry;
  demand(isIndexInto(nodes, from) && isIndexInto(nodes, to), "edges");
  demand(kind === REFERRAL || kind === FUNCTIONAL, "edges");
  checkAmount("p", p);
  checkAmount("n", n);
  const edge = { from, to, p, n, kind };
  checkEnds(edge, others, nodes);
  return edge;
}

/** The node or edge that is open in the editor, as { type, index }; or null. */
function selectionOf(entry, nodes, edges) {
  if (entry === null) {
    return null;
  }
  demand(Array.isArray(entry), "selection");
  const [type, index] = entry;
  const isNode = type === "node" && isIndexInto(nodes, index);
  const isEdge = type === "edge" && isIndexInto(edges, index);
  demand(isNode || isEdge, "selection");
  return { type, index };
}

/** Refuse a record in which some part is not as it must be. */
function demand(isRight, part) {
  if (!isRight) {
    throw new Refusal(`Something is wrong with its ${part}.`);
  }
}

/** Whether a value is the index of one of the items. */
function isIndexInto(items, value) {
  return Number.isInteger(value) && value >= 0 && value < items.length;
}

/** Whether a value can be an x or a y. */
function isCoordinate(value) {
  return typeof value === "number" && value >= 0 && value <= 100;
}

/** Whether a value can be a title or a note. */
function isShortText(value) {
  return typeof value === "string" && [...value].length <= LIMITS.text;
}
