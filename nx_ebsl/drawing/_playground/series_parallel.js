// A two-terminal series-parallel graph, held as nested ears.
// algorithms/_series_parallel.py says what an ear, its parent and its span are.

/** A path, with the spans of the later ears whose parent it is. */
class Ear {
  constructor(nodes) {
    this.nodes = nodes;
    // Each is { start, end, ear }: two positions in `nodes`, and the ear that spans them.
    this.spans = [];
  }

  /** The ends of the spans from a position, each once, in rising order. */
  endsOfSpansFrom(start) {
    const ends = this.spans.filter((span) => span.start === start).map((span) => span.end);
    return [...new Set(ends)].sort((first, second) => first - second);
  }

  /** The positions at which a span from `start` can end, without crossing another. */
  allowedEnds(start) {
    const ends = [];
    let position = start + 1;
    while (true) {
      ends.push(position);
      const endsOuterSpan = this.spans.some((span) => span.end === position && span.start < start);
      if (position === this.nodes.length - 1 || endsOuterSpan) {
        return ends;
      }
      // To end inside a span that begins here would cross it.
      position = Math.max(position + 1, ...this.endsOfSpansFrom(position));
    }
  }

  /** The value of this ear with all that hangs on it. See `SeriesParallel.fold`. */
  fold(ways) {
    // The finished parts to the right, each with its first position, the leftmost first.
    const parts = [];
    for (let start = this.nodes.length - 2; start >= 0; start--) {
      parts.unshift({ start, value: ways.edge(this.nodes[start], this.nodes[start + 1]) });
      for (const end of this.endsOfSpansFrom(start)) {
        const children = this.spans.filter((span) => span.start === start && span.end === end);
        const branches = [ways.series(takePartsBefore(parts, end))];
        branches.push(...children.map((span) => span.ear.fold(ways)));
        parts.unshift({ start, value: ways.parallel(branches) });
      }
    }
    return ways.series(takePartsBefore(parts, this.nodes.length));
  }
}

/** Remove the parts that start before `end`, and return their values. */
function takePartsBefore(parts, end) {
  const count = parts.filter((part) => part.start < end).length;
  return parts.splice(0, count).map((part) => part.value);
}

/** A series-parallel graph between two terminals, to which ears can be added. */
export class SeriesParallel {
  constructor(source, target) {
    // The ears in the order in which they were added.
    this.ears = [];
    // The first ear has no parent. It gets this one, which is no part of the graph.
    this.standIn = new Ear([source, target]);
  }

  /** Whether the graph has this edge. */
  hasEdge(tail, head) {
    return this.ears.some(({ nodes }) => {
      return nodes.includes(tail) && nodes[nodes.indexOf(tail) + 1] === head;
    });
  }

  /** A map from each node at which an ear from `first` may end, to that ear's place. */
  placesFrom(first) {
    const parents = this.ears.length === 0 ? [this.standIn] : this.ears;
    const places = new Map();
    for (const parent of parents) {
      const start = parent.nodes.slice(0, -1).indexOf(first);
      if (start < 0) {
        continue;
      }
      for (const end of parent.allowedEnds(start)) {
        // If several ears could be the parent, the oldest is chosen.
        if (!places.has(parent.nodes[end])) {
          places.set(parent.nodes[end], { parent, start, end });
        }
      }
    }
    return places;
  }

  /** Add the ear through `nodes`, at a place that was found for its two ends. */
  add(nodes, { parent, start, end }) {
    const ear = new Ear(nodes);
    parent.spans.push({ start, end, ear });
    this.ears.push(ear);
  }

  /**
   * One value for the graph, such as its opinion. `ways.edge` gives the value of an edge
   * from its two nodes, and `ways.series` and `ways.parallel` join lists of values.
   */
  fold(ways) {
    if (this.ears.length === 0) {
      return ways.parallel([]);
    }
    return this.ears[0].fold(ways);
  }
}
