// Turns the state into the end of an address, such as #3744?rule=sum&order=worst, and back.
import { allNodes, network, nodeOf, subjectOf } from "./data.js";
import { ORDERS } from "./orders.js";

// The node, and then the query. A "?" that none of our keys follows is part of the node's name.
const ADDRESS = /^#(?<node>.*?)(?:\?(?<query>(?:trust|ring|observer|rule|order|search)=.*))?$/s;

// What an address leaves out has these values.
const DEFAULT_STATE = {
  subject: null,
  ring: null,
  observer: 0,
  rule: network.openingRule,
  order: "best",
  search: "",
};

/** The ids, made distinct and not empty. Two nodes can read alike, as 1 and "1" do. */
function distinctIds(ids) {
  const given = new Set(ids);
  const taken = new Set([""]);
  const distinct = [];
  for (const id of ids) {
    // An address cannot hold one half of a surrogate pair.
    const stem = id.replace(/\p{Surrogate}/gu, "\ufffd");
    let candidate = stem;
    let number = 1;
    // An id that we make up must not be that of a later node.
    while (taken.has(candidate) || (number > 1 && given.has(candidate))) {
      number += 1;
      candidate = `${stem} (${number})`;
    }
    taken.add(candidate);
    distinct.push(candidate);
  }
  return distinct;
}

/** A map from each text to its position in the list. */
function toPositions(texts) {
  return new Map(texts.map((text, position) => [text, position]));
}

/** A map from each text to itself. */
function toThemselves(texts) {
  return new Map(texts.map((text) => [text, text]));
}

const nodeIds = distinctIds(network.ids);
const ringIds = network.rings.map((_ring, position) => String(position + 1));
const observerIds = distinctIds(network.observers.map((observer) => observer.id));

// For each part of the address: from its text to its value.
const SPELLINGS = {
  node: toPositions(nodeIds),
  trust: toThemselves(["referral", "functional"]),
  ring: toPositions(ringIds),
  observer: toPositions(observerIds),
  rule: toThemselves(Object.keys(network.rules)),
  order: toThemselves([...ORDERS.keys()]),
};

/** The text that stands in an address for this value of a part of the state. */
function spellingOf(key, value) {
  const values = SPELLINGS[key];
  return [...values.keys()].find((text) => values.get(text) === value);
}

/** A node's id, with its % escapes undone. */
function decodedId(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // a lone % is part of the name
  }
}

/** The message for a link that names something which the page does not have. */
function notFoundMessage(key, text) {
  const message = `The link names the ${key} “${text}”, which is not on this page.`;
  const lacksNodes = allNodes.length < network.nodeCount;
  if (key === "node" && lacksNodes) {
    return `${message} The page keeps only a part of the network.`;
  }
  return message;
}

/** The kind of trust that the verdict on a subject is. */
function trustIn(subject) {
  return network.isThing[subject] ? "functional" : "referral";
}

/** The value of each part that an address gives, and the `problems` with the others. */
function partsOf(hash) {
  const { node, query } = hash.match(ADDRESS).groups;
  const given = new URLSearchParams(query);
  if (node) given.set("node", decodedId(node));
  const parts = { problems: [] };
  for (const [key, values] of Object.entries(SPELLINGS)) {
    if (!given.has(key)) continue;
    const text = given.get(key);
    if (values.has(text)) {
      parts[key] = values.get(text);
    } else {
      parts.problems.push(notFoundMessage(key, text));
    }
  }
  if (given.has("search")) parts.search = given.get("search");
  return parts;
}

/** The state that an address stands for. Its `problems` say what the address names in vain. */
export function readAddress(hash) {
  if (hash === "" || hash === "#") {
    return { ...DEFAULT_STATE, subject: network.openingNode, problems: [] };
  }
  const { node, trust, ...others } = partsOf(hash);
  const found = { ...DEFAULT_STATE, ...others };
  if (node === undefined) return found;

  // The panel shows one thing at a time.
  found.ring = null;
  found.subject = node;
  if (trust !== undefined) {
    found.subject = subjectOf(node, trust === "functional");
    if (trustIn(found.subject) !== trust) {
      found.problems.push(`The link asks for ${trust} trust, which this node does not have.`);
    }
  }
  return found;
}

/** The end of the address that stands for a state, from the "#" on. */
export function writeAddress(state) {
  const query = new URLSearchParams();
  for (const key of ["ring", "observer", "rule", "order"]) {
    if (state[key] !== DEFAULT_STATE[key]) query.set(key, spellingOf(key, state[key]));
  }
  if (state.search) query.set("search", state.search);

  let address = "#";
  if (state.subject !== null) {
    const node = nodeOf(state.subject);
    address += encodeURIComponent(nodeIds[node]);
    if (state.subject !== node) query.set("trust", trustIn(state.subject));
  } else if (network.openingNode !== null) {
    // An empty address would open on the page's own target.
    query.set("rule", state.rule);
  }
  const queryText = query.toString();
  if (queryText) address += `?${queryText}`;
  return address;
}
