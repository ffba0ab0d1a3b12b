// Where things go in the picture. Points are { x, y } in pixels.

/** How far an edge may bow out, as shares of its length, in the order of preference. */
const BENDS = [0, 0.11, -0.11, 0.2, -0.2, 0.3, -0.3, 0.42, -0.42];
/** Where along an edge its label may stand, in the order of preference. */
const LABEL_PLACES = [0.5, 0.4, 0.6, 0.3, 0.7, 0.22];
/** A curve is looked at in so many steps. */
const CURVE_STEPS = 24;

/** Maps positions, which run from 0 to 100, to the pixels of a box and back. */
export class Frame {
  /** `unit` is the size of the text, which all other sizes follow. */
  constructor(width, height, unit) {
    this.width = width;
    this.height = height;
    this.unit = unit;
    this.radius = 1.3 * unit;
    // On a phone that is held upright, trust flows down and not across.
    this.isTurned = height > width && width < 34 * unit;
    this.left = 3 * unit;
    this.top = 2.3 * unit;
    this.innerWidth = Math.max(width - 2 * this.left, 1);
    // Names may stand under their nodes, so there is more room at the bottom.
    this.innerHeight = Math.max(height - this.top - 3 * unit, 1);
  }

  /** The point of a position. */
  pointOf({ x, y }) {
    const across = this.isTurned ? y : x;
    const down = this.isTurned ? x : y;
    return {
      x: this.left + (across / 100) * this.innerWidth,
      y: this.top + (down / 100) * this.innerHeight,
    };
  }

  /** The position of a point. */
  positionOf({ x, y }) {
    const across = (100 * (x - this.left)) / this.innerWidth;
    const down = (100 * (y - this.top)) / this.innerHeight;
    return this.isTurned ? { x: down, y: across } : { x: across, y: down };
  }

  /** Whether a box lies within the picture. */
  holds({ x, y, width, height }) {
    const fitsAcross = x - width / 2 >= 0 && x + width / 2 <= this.width;
    return fitsAcross && y - height / 2 >= 0 && y + height / 2 <= this.height;
  }
}

/** The distance between two points. */
export function distance(one, other) {
  return Math.sqrt((one.x - other.x) ** 2 + (one.y - other.y) ** 2);
}

/** A quadratic curve between two points, which bows to its left by `bend`. */
class Curve {
  constructor(start, end, bend) {
    this.start = start;
    this.end = end;
    this.control = {
      x: (start.x + end.x) / 2 + 2 * bend * (end.y - start.y),
      y: (start.y + end.y) / 2 - 2 * bend * (end.x - start.x),
    };
  }

  /** The point at `t`, from 0 to 1. */
  at(t) {
    return this.blossom(t, t);
  }

  /** The control point of the part from `s` to `t`. */
  blossom(s, t) {
    const first = (1 - s) * (1 - t);
    const last = s * t;
    const middle = 1 - first - last;
    return {
      x: first * this.start.x + middle * this.control.x + last * this.end.x,
      y: first * this.start.y + middle * this.control.y + last * this.end.y,
    };
  }

  /** The direction at `t`, in radians. */
  angleAt(t) {
    const behind = this.blossom(t, 0);
    const ahead = this.blossom(t, 1);
    return Math.atan2(ahead.y - behind.y, ahead.x - behind.x);
  }

  /** The `t` at which the curve has come within `gap` of its end, by bisection. */
  beforeEnd(gap) {
    let far = 0;
    let near = 1;
    while (near - far > 1e-3) {
      const middle = (far + near) / 2;
      if (distance(this.at(middle), this.end) > gap) {
        far = middle;
      } else {
        near = middle;
      }
    }
    return far;
  }

  /** The part up to `t`, as the data of an SVG path. */
  pathUpTo(t) {
    const [start, control, end] = [this.start, this.blossom(0, t), this.at(t)];
    return `M${start.x} ${start.y}Q${control.x} ${control.y} ${end.x} ${end.y}`;
  }

  /** Some points along the curve. */
  samples() {
    return Array.from({ length: CURVE_STEPS + 1 }, (_, step) => this.at(step / CURVE_STEPS));
  }
}

/** The first of the candidates with the lowest cost. None costs less than 0. */
export function cheapestOf(candidates, costOfOne) {
  let best = null;
  let bestCost = Infinity;
  for (const candidate of candidates) {
    const cost = costOfOne(candidate);
    if (cost < bestCost) {
      best = candidate;
      bestCost = cost;
    }
    if (cost === 0) {
      break;
    }
  }
  return best;
}

/** A curve for each edge, clear of other nodes and of the other edges of its pair. */
export function curvesOf(edges, points, frame) {
  const pairOf = (edge) => `${Math.min(edge.from, edge.to)} ${Math.max(edge.from, edge.to)}`;
  const pairs = edges.map(pairOf);
  const takenBends = new Set();
  return edges.map((edge, index) => {
    const pair = pairs[index];
    const isAlone = pairs.indexOf(pair) === pairs.lastIndexOf(pair);
    // A bend to the left of one direction is to the right of the other.
    const nameOf = (bend) => `${pair} ${edge.from < edge.to ? bend : -bend}`;
    const free = BENDS.filter((bend) => (isAlone || bend !== 0) && !takenBends.has(nameOf(bend)));
    const others = points.filter((_, node) => node !== edge.from && node !== edge.to);
    const curveWith = (bend) => new Curve(points[edge.from], points[edge.to], bend);
    const bend = cheapestOf(free, (candidate) => collisions(curveWith(candidate), others, frame));
    takenBends.add(nameOf(bend));
    return curveWith(bend);
  });
}

/** How deep a curve cuts into some nodes, and how often it leaves the picture. */
function collisions(curve, nodePoints, frame) {
  const clearance = 1.45 * frame.radius;
  let cost = 0;
  for (const sample of curve.samples()) {
    for (const point of nodePoints) {
      cost += Math.max(clearance - distance(sample, point), 0);
    }
    if (!frame.holds({ ...sample, width: frame.unit, height: frame.unit })) {
      cost += clearance;
    }
  }
  return cost;
}

/** The middle for a label of this size: on its curve if there is room, or else beside it. */
export function placeLabel(curve, size, takenBoxes, frame) {
  const candidates = LABEL_PLACES.map((t) => ({ ...curve.at(t), ...size, penalty: 0 }));
  const angle = curve.angleAt(0.5);
  const sideways = { x: Math.sin(angle), y: -Math.cos(angle) };
  const reach = (Math.abs(sideways.x) * size.width + Math.abs(sideways.y) * size.height) / 2;
  for (const side of [1, -1]) {
    const { x, y } = curve.at(0.5);
    const offset = side * (reach + 0.3 * frame.unit);
    // Beside its edge, a label may be taken for that of another.
    const penalty = 0.2 * frame.unit ** 2;
    candidates.push({ x: x + offset * sideways.x, y: y + offset * sideways.y, ...size, penalty });
  }
  return cheapestOf(candidates, (box) => box.penalty + crowding(box, takenBoxes, frame));
}

/** The area of other boxes that a box covers. To leave the picture counts as much more. */
export function crowding(box, takenBoxes, frame) {
  let area = frame.holds(box) ? 0 : box.width * box.height;
  for (const other of takenBoxes) {
    const across = (box.width + other.width) / 2 - Math.abs(box.x - other.x);
    const down = (box.height + other.height) / 2 - Math.abs(box.y - other.y);
    if (across > 0 && down > 0) {
      area += Math.min(across, box.width, other.width) * Math.min(down, box.height, other.height);
    }
  }
  return area;
}

/** A position that is far from all nodes, for a new one. */
export function freePosition(nodes, frame) {
  const candidates = [];
  for (const y of [50, 25, 75, 0, 100]) {
    for (const x of [10, 90, 50, 30, 70]) {
      candidates.push({ x, y });
    }
  }
  const points = nodes.map((node) => frame.pointOf(node));
  return cheapestOf(candidates, (position) => {
    const gaps = points.map((point) => distance(point, frame.pointOf(position)));
    return 1 / Math.min(...gaps);
  });
}
