// Grow a series-parallel graph: the cheapest path first, then the cheapest ears.
// This follows algorithms/_ear_search.py step by step, and so keeps its five rules for
// ties. Nodes are numbered in the order of their names. A Map keeps its order, as a dict does.

import { SeriesParallel } from "./series_parallel.js";

/** The form that is kept of the edges. Each is { tail, head, cost }. */
export function cheapestForm(edges, size, source, target) {
  const sorted = [...edges].sort((one, other) => one.tail - other.tail || one.head - other.head);

  // If the edges are series-parallel as they are, there is nothing to choose.
  const whole = new FormBuilder(sorted, size, source, target);
  if (whole.addAllEdges()) {
    return whole.form;
  }
  const builder = new FormBuilder(sorted, size, source, target);
  builder.addCheapestEars();
  return builder.form;
}

/** The order of a queue: the lowest cost first, and of equal costs the lowest node. */
function byCostAndNode(one, other) {
  return one.cost - other.cost || one.node - other.node;
}

/** Put a node into a queue, which is a sorted list. */
function enqueue(queue, cost, node) {
  queue.push({ cost, node });
  queue.sort(byCostAndNode);
}

/** One side of a search from both ends. It starts at nodes with known costs. */
class Frontier {
  constructor(links, startCosts) {
    // The free edges, in the direction in which this side walks.
    this.links = links;
    // For each node that was reached: the cheapest known way, and the node before.
    this.costs = startCosts;
    this.cameFrom = new Map();
    this.queue = [...startCosts].map(([node, cost]) => ({ cost, node })).sort(byCostAndNode);
    this.edgesSeen = 0;
  }

  /** The nodes from `node` back to one at which this side started. */
  wayBack(node) {
    const nodes = [node];
    while (this.cameFrom.has(nodes.at(-1))) {
      nodes.push(this.cameFrom.get(nodes.at(-1)));
    }
    return nodes;
  }
}

/** The form so far, and the edges that are still free. */
class FormBuilder {
  constructor(edges, size, source, target) {
    this.form = new SeriesParallel(source, target);
    this.source = source;
    // The costs of the free edges, under the node that they leave and that they enter.
    this.freeOut = Array.from({ length: size }, () => new Map());
    this.freeIn = Array.from({ length: size }, () => new Map());
    for (const { tail, head, cost } of edges) {
      this.freeOut[tail].set(head, cost);
      this.freeIn[head].set(tail, cost);
    }
    // For each node of the form: its cost from the source, and to the target.
    this.costFromSource = new Map().set(source, 0).set(target, Infinity);
    this.costToTarget = new Map().set(source, Infinity).set(target, 0);
  }

  /** Add every edge, with no search. Return false as soon as one does not fit. */
  addAllEdges() {
    const toVisit = [this.source];
    // The list grows as the loop runs.
    for (const first of toVisit) {
      for (const second of [...this.freeOut[first].keys()]) {
        const nodes = this.anyEar(first, second);
        if (nodes === null) {
          return false;
        }
        const place = this.form.placesFrom(first).get(nodes.at(-1));
        if (place === undefined) {
          return false;
        }
        this.addEar(nodes, place);
        toVisit.push(...nodes.slice(1, -1));
      }
    }
    return true;
  }

  /** Follow an edge, then always the lowest neighbour, into the form; null for a circle. */
  anyEar(first, second) {
    const nodes = [first];
    let node = second;
    while (!nodes.includes(node)) {
      nodes.push(node);
      if (this.costFromSource.has(node)) {
        return nodes;
      }
      [node] = this.freeOut[node].keys();
    }
    return null;
  }

  /** Add the cheapest ear until none fits. The queue holds lower bounds on their costs. */
  addCheapestEars() {
    const queue = [{ cost: 0, node: this.source }];
    while (queue.length > 0) {
      const first = queue.shift().node;
      const places = this.form.placesFrom(first);
      const ear = this.cheapestEar(first, [...places.keys()]);
      if (ear === null) {
        continue;
      }
      // If another node's bound comes first, its ear may be cheaper.
      const entry = { cost: ear.cost, node: first };
      if (queue.length === 0 || byCostAndNode(entry, queue[0]) <= 0) {
        this.addEar(ear.nodes, places.get(ear.nodes.at(-1)));
        for (const node of ear.nodes.slice(1, -1)) {
          enqueue(queue, ear.cost, node);
        }
      }
      enqueue(queue, ear.cost, first);
    }
  }

  /** The cheapest ear from `first` to any of the `ends`, by Dijkstra from both sides. */
  cheapestEar(first, ends) {
    const openEnds = ends.filter((end) => this.freeIn[end].size > 0);
    const endCosts = new Map(openEnds.map((end) => [end, this.costToTarget.get(end)]));
    const startCosts = new Map([[first, this.costFromSource.get(first)]]);
    const forward = new Frontier(this.freeOut, startCosts);
    const backward = new Frontier(this.freeIn, endCosts);

    let best = null;
    while (forward.queue.length > 0 && backward.queue.length > 0) {
      const bestCost = best?.cost ?? Infinity;
      // No ear that is still to be found can cost less than this.
      if (forward.queue[0].cost + backward.queue[0].cost >= bestCost) {
        break;
      }
      const goesForward = forward.edgesSeen <= backward.edgesSeen;
      if (goesForward) {
        best = this.advance(forward, backward, bestCost) ?? best;
      } else {
        const ear = this.advance(backward, forward, bestCost);
        ear?.nodes.reverse();
        best = ear ?? best;
      }
    }
    return best;
  }

  /**
   * Look at the edges of the next node of one `side`. Return the cheapest ear below
   * `bestCost` that they complete, with its nodes from this side on; or else null.
   */
  advance(side, other, bestCost) {
    const { cost, node } = side.queue.shift();
    if (cost > side.costs.get(node)) {
      // An old entry. A cheaper way to the node was found since.
      return null;
    }
    let ear = null;
    side.edgesSeen += side.links[node].size;
    for (const [neighbour, edgeCost] of side.links[node]) {
      const newCost = cost + edgeCost;
      const earCost = newCost + (other.costs.get(neighbour) ?? Infinity);
      if (earCost < (ear?.cost ?? bestCost)) {
        const nodes = [...side.wayBack(node).reverse(), ...other.wayBack(neighbour)];
        ear = { cost: earCost, nodes };
      }
      const isInForm = this.costFromSource.has(neighbour);
      if (!isInForm && newCost < (side.costs.get(neighbour) ?? Infinity)) {
        side.costs.set(neighbour, newCost);
        side.cameFrom.set(neighbour, node);
        enqueue(side.queue, newCost, neighbour);
      }
    }
    return ear;
  }

  /** Move an ear's edges into the form, and give its inner nodes their costs. */
  addEar(nodes, place) {
    this.form.add(nodes, place);

    // The edge at index i leaves nodes[i].
    const last = nodes.length - 1;
    const edgeCosts = [];
    for (let position = 0; position < last; position++) {
      const tail = nodes[position];
      const head = nodes[position + 1];
      edgeCosts.push(this.freeOut[tail].get(head));
      this.freeOut[tail].delete(head);
      this.freeIn[head].delete(tail);
    }
    for (let position = 1; position < last; position++) {
      const before = this.costFromSource.get(nodes[position - 1]);
      this.costFromSource.set(nodes[position], before + edgeCosts[position - 1]);
    }
    for (let position = last - 1; position > 0; position--) {
      const after = this.costToTarget.get(nodes[position + 1]);
      this.costToTarget.set(nodes[position], after + edgeCosts[position]);
    }
  }
}
