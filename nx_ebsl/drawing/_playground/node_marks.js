// The nodes of the picture: their markers, rings, minus signs and names.
// A `scene` is what picture.js has worked out for one painting.

import { classes, svg } from "./dom.js";
import { cheapestOf, crowding } from "./geometry.js";
import { textWidth } from "./lettering.js";
import { isThing, kindAsked } from "./network.js";
import { NO_EVIDENCE, sharesOf } from "./opinion.js";
import { inkOn, shadeOf } from "./shading.js";
import { opinionText, shortName } from "./text.js";

/** A node gets a minus sign if its disbelief passes its belief by this much. */
const CLEAR_DISTRUST = 0.1;
/** The size of a name, as a share of that of the page's text. */
const NAME_SIZE = 0.95;

/** How far from its middle a node's marker reaches, with its ring. */
export function reachOf({ state, frame }, node) {
  let reach = frame.radius;
  if (isThing(node, state.edges)) {
    reach *= 1.12;
  }
  if (node === state.target) {
    reach += 0.3 * frame.unit;
  }
  return reach;
}

/** The box of a node's name: in its marker if it fits, or else where it covers least. */
export function nameBox(scene, node, takenBoxes) {
  const { frame, points, state } = scene;
  const { x, y } = points[node];
  const text = shortName(state.nodes[node].name);
  const size = { width: textWidth(text, NAME_SIZE * frame.unit), height: 1.2 * frame.unit };
  if (size.width <= 1.75 * frame.radius) {
    return { x, y, ...size, text, isInside: true };
  }
  const reach = reachOf(scene, node);
  const half = size.width / 2 + 2;
  const withinPicture = Math.min(Math.max(x, half), frame.width - half);
  const places = [
    { x: withinPicture, y: y + reach + size.height / 2 },
    { x: withinPicture, y: y - reach - size.height / 2 },
    { x: x + reach + half + 2, y },
    { x: x - reach - half - 2, y },
  ];
  const boxes = places.map((place) => ({ ...place, ...size, text, isInside: false }));
  return cheapestOf(boxes, (box) => crowding(box, takenBoxes, frame));
}

/** One node, with all that belongs to it. */
export function nodeMark(scene, node, name) {
  const { state, frame, points, view, drawing } = scene;
  const opinion = view?.[kindAsked(state, node)][node] ?? NO_EVIDENCE;
  const isObserver = node === state.observer;
  const isSelected = state.selected?.type === "node" && state.selected.index === node;
  const shape = (radius, attributes) => shapeOf(isThing(node, state.edges), radius, attributes);
  const description = describeNode(scene, node, opinion);

  const mark = svg("g", {
    class: classes({ node: true, selected: isSelected || drawing?.from === node }),
    transform: `translate(${points[node].x} ${points[node].y})`,
    "data-type": "node",
    "data-index": node,
    tabindex: 0,
    role: "button",
    "aria-label": description,
  });
  mark.append(svg("title", {}, description));
  mark.append(shape(frame.radius + 0.55 * frame.unit, { class: "halo" }));
  if (node === state.target) {
    mark.append(shape(frame.radius + 0.27 * frame.unit, { class: "target-ring" }));
  }
  const fill = isObserver ? "var(--observer)" : shadeOf(opinion, state.c);
  mark.append(
    shape(frame.radius, { class: classes({ marker: true, observer: isObserver }), fill }),
  );

  const place = { x: name.x - points[node].x, y: name.y - points[node].y };
  if (name.isInside) {
    const ink = isObserver ? "black" : inkOn(opinion, state.c);
    mark.append(svg("text", { class: "name", fill: ink }, name.text));
  } else {
    mark.append(svg("text", { class: "name outside", ...place }, name.text));
  }
  const { b, d } = sharesOf(opinion, state.c);
  if (!isObserver && d - b > CLEAR_DISTRUST) {
    mark.append(minusSign(frame));
  }
  return mark;
}

/** A square for a thing, and a circle for a user. */
function shapeOf(isSquare, radius, attributes) {
  if (!isSquare) {
    return svg("circle", { r: radius, ...attributes });
  }
  const half = 0.92 * radius;
  const box = { x: -half, y: -half, width: 2 * half, height: 2 * half };
  return svg("rect", { ...box, rx: radius / 8, ...attributes });
}

/** The sign of distrust, at the upper right of a node. */
function minusSign({ radius, unit }) {
  return svg(
    "g",
    { class: "minus", transform: `translate(${0.85 * radius} ${-0.85 * radius})` },
    svg("circle", { r: 0.42 * unit }),
    svg("path", { d: `M${-0.22 * unit} 0h${0.44 * unit}` }),
  );
}

/** A node in words, for a tooltip and for a screen reader. */
function describeNode({ state, view }, node, opinion) {
  const { name } = state.nodes[node];
  if (node === state.observer) {
    return `${name}, the observer`;
  }
  const subject = node === state.target ? `${name}, the target` : name;
  if (view === null) {
    return subject;
  }
  return `${subject}: (b, d, u) = ${opinionText(opinion, state.c)}`;
}

/** The grip beside the selected node, from which an edge can be drawn. */
export function gripMark({ frame, points }, node) {
  const offset = 0.75 * frame.radius + 0.7 * frame.unit;
  const { x, y } = points[node];
  const arm = 0.3 * frame.unit;
  return svg(
    "g",
    {
      class: "grip",
      transform: `translate(${x + offset} ${y + 0.45 * offset})`,
      "data-type": "grip",
      "data-index": node,
    },
    svg("title", {}, "Drag to another node, to add an edge"),
    svg("circle", { class: "reach", r: frame.unit }),
    svg("circle", { r: 0.62 * frame.unit }),
    svg("path", { d: `M${-arm} 0H${arm}M0 ${-arm}L${arm} 0L0 ${arm}` }),
  );
}
