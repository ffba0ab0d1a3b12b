// The network as a Python program, and as a CSV file for the command.

import { FUNCTIONAL, hasSameEnds, spellsNumber } from "./network.js";

export const CSV_NAME = "network.csv";

/** A node as Python writes it. A string of JSON is one of Python too. */
function pythonName({ name, isNumber }) {
  return isNumber ? name : JSON.stringify(name);
}

/** A number in full. A huge one gets an exponent, so that Python takes it as a float. */
function exactNumber(value) {
  return value >= 1e15 ? value.toExponential() : String(value);
}

/** A program that builds the network, and prints the three verdicts if there are any. */
export function asPython(state, answers) {
  const { nodes, edges } = state;
  const names = nodes.map(pythonName);
  const hasParallelEdges = edges.some((edge) => {
    return edges.some((other) => other !== edge && hasSameEnds(edge, other));
  });
  const lines = [
    "import networkx as nx",
    "import nx_ebsl as ebsl",
    "",
    hasParallelEdges ? "G = nx.MultiDiGraph()" : "G = nx.DiGraph()",
    `G.add_nodes_from([${names.join(", ")}])`,
  ];
  for (const { from, to, p, n, kind } of edges) {
    const evidence = `p=${exactNumber(p)}, n=${exactNumber(n)}`;
    lines.push(`G.add_edge(${names[from]}, ${names[to]}, ${evidence}, kind="${kind}")`);
  }
  if (answers.obstacle === null) {
    const trust = answers.kind === FUNCTIONAL ? "functional_trust" : "reputation";
    const ends = `G, ${names[state.observer]}, ${names[state.target]}`;
    const c = `c=${exactNumber(state.c)}`;
    lines.push(
      "",
      `by_ebsl = ebsl.ebsl_${trust}(${ends}, g="${state.g}", ${c})`,
      `by_classic_sl = ebsl.sl_trust(${ends}, trust="${answers.kind}", ${c})`,
      `by_flow_sl = ebsl.flow_sl_${trust}(${ends}, ${c})`,
      'print("EBSL      ", by_ebsl)',
      'print("Classic SL", by_classic_sl)',
      'print("Flow-SL   ", by_flow_sl)',
    );
  }
  return `${lines.join("\n")}\n`;
}

/** The cell of a node, and its type in the format of `write_evidence`. */
function csvName({ name, isNumber }) {
  if (isNumber) {
    return { cell: name, type: "int" };
  }
  if (/^[\p{L}\p{N}][\p{L}\p{N} _.-]*$/u.test(name)) {
    return { cell: name, type: "str" };
  }
  // As JSON with these escapes, no part of a name can be a formula or a comment.
  const json = JSON.stringify(name).replace(/[;=＝\u2028\u2029]/g, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
  return { cell: `"${json.replaceAll('"', '""')}"`, type: "json" };
}

/** The network in the format of `write_evidence`. */
export function asCsv({ nodes, edges }) {
  const names = nodes.map(csvName);
  const rows = [["source", "target", "p", "n", "kind", "source_type", "target_type"]];
  for (const { from, to, p, n, kind } of edges) {
    rows.push([names[from].cell, names[to].cell, p, n, kind, names[from].type, names[to].type]);
  }
  names.forEach(({ cell, type }, node) => {
    if (!edges.some((edge) => edge.from === node || edge.to === node)) {
      rows.push([cell, "", "", "", "node", type, ""]);
    }
  });
  // The types are left out where the reader cannot but guess them right.
  const areWords = names.every(({ cell, type }) => type === "str" && /^\p{L}/u.test(cell));
  const areSmallNumbers = nodes.every(({ name, isNumber }) => isNumber && name.length < 16);
  const columnCount = areWords || areSmallNumbers ? 5 : 7;
  return rows.map((row) => `${row.slice(0, columnCount).join(",")}\n`).join("");
}

/** A name as one word of a shell command. */
function shellWord(name) {
  if (spellsNumber(name) || /^[\p{L}\p{N}_.]+$/u.test(name)) {
    return name;
  }
  // Double quotes work in every shell, but only single ones keep all characters as text.
  if (/^[\p{L}\p{N} _.-]+$/u.test(name)) {
    return `"${name}"`;
  }
  return `'${name.replaceAll("'", "'\\''")}'`;
}

/** The command that gives EBSL's verdict from the CSV file. */
export function asCommand(state, answers) {
  const words = ["nx-ebsl", CSV_NAME];
  if (answers.obstacle === null) {
    words.push(
      `--source=${shellWord(state.nodes[state.observer].name)}`,
      `--target=${shellWord(state.nodes[state.target].name)}`,
      `--trust=${answers.kind}`,
    );
  }
  words.push(`--g=${state.g}`, `--c=${state.c}`);
  return words.join(" ");
}
