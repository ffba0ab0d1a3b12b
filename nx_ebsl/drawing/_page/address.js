// Turns the state into the end of an address, such as #3744?rule=sum&order=worst, and back.
import { allNodes, network } from "./data.js";
import { ORDERS } from "./orders.js";

// Two nodes can read alike, as 1 and "1" do. A link needs a name for each, and no empty one.
function distinct(ids) {
  const [given, taken] = [new Set(ids), new Set([""])];
  return ids.map((id) => {
    const first = id.replace(/\p{Surrogate}/gu, "\ufffd");
    let name = first;
    for (let n = 2; taken.has(name) || (name !== first && given.has(name)); n++) {
      name = `${first} (${n})`;
    }
    taken.add(name);
    return name;
  });
}

const positions = (names) => new Map(names.map((name, i) => [name, i]));
const themselves = (names) => new Map([...names].map((name) => [name, name]));
const nodeIds = distinct(network.ids);
// For each part of the state: from its text in the address to its value.
const SPELLINGS = {
  node: positions(nodeIds),
  ring: positions(network.rings.map((_, i) => String(i + 1))),
  observer: positions(distinct(network.observerIds.map((id) => id ?? "community"))),
  rule: themselves(Object.keys(network.rules)),
  order: themselves(ORDERS.keys()),
};
const USUAL = { node: -1, ring: -1, observer: 0, rule: network.opening, order: "best", search: "" };

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // a lone % is part of the name
  }
}

function notFound(key, text) {
  const isCut = key === "node" && allNodes.length < network.total[0];
  const cut = isCut ? " The page keeps only a part of the network." : "";
  return `The link names the ${key} “${text}”, which is not on this page.${cut}`;
}

// The state's `problems` say what the address names in vain.
export function readAddress(hash) {
  const found = { ...USUAL, problems: [] };
  if (hash.length < 2) return { ...found, node: network.chosen };
  const [, node, query] = hash.match(/^#(.*?)(?:\?((?:ring|observer|rule|order|search)=.*))?$/s);
  const given = new URLSearchParams(query);
  if (node) given.set("node", decoded(node));
  for (const [key, values] of Object.entries(SPELLINGS)) {
    const text = given.get(key);
    if (values.has(text)) found[key] = values.get(text);
    else if (text !== null) found.problems.push(notFound(key, text));
  }
  if (found.node >= 0) found.ring = -1;
  return { ...found, search: given.get("search") ?? "" };
}

export function writeAddress(state) {
  const query = new URLSearchParams();
  for (const key of ["ring", "observer", "rule", "order"]) {
    if (state[key] === USUAL[key]) continue;
    query.set(key, [...SPELLINGS[key]].find(([, value]) => value === state[key])[0]);
  }
  if (state.search) query.set("search", state.search);
  // An empty address would open on the page's own target.
  if (state.node < 0 && network.chosen >= 0) query.set("rule", state.rule);
  const rest = String(query);
  return `#${encodeURIComponent(nodeIds[state.node] ?? "")}${rest && `?${rest}`}`;
}
