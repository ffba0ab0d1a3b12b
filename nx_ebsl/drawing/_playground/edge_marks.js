// The edges of the picture: their lines, arrowheads, labels and badges.
// A `scene` is what picture.js has worked out for one painting.

import { classes, svg } from "./dom.js";
import { placeLabel } from "./geometry.js";
import { textWidth } from "./lettering.js";
import { edgeName, FUNCTIONAL } from "./network.js";
import { reachOf } from "./node_marks.js";
import { shadeOf } from "./shading.js";
import { amountText, repeatText } from "./text.js";

/** The size of a label, and the length of an arrowhead, as shares of the text's size. */
const LABEL_SIZE = 0.82;
const HEAD_LENGTH = 0.85;

/** The box of an edge's arrowhead, which labels should leave free. */
export function headBox(scene, index) {
  const curve = scene.curves[index];
  const length = HEAD_LENGTH * scene.frame.unit;
  const t = curve.beforeEnd(reachOf(scene, scene.state.edges[index].to) + length / 2);
  return { ...curve.at(t), width: length, height: length };
}

/** The line of an edge, with its arrowhead. */
export function edgeMark(scene, index) {
  const { state, frame } = scene;
  const edge = state.edges[index];
  const curve = scene.curves[index];
  const length = HEAD_LENGTH * frame.unit;
  const tipGap = reachOf(scene, edge.to) + 1;
  const base = curve.beforeEnd(tipGap + 0.8 * length);
  const d = curve.pathUpTo(base);
  const description = describeEdge(scene, index);

  const mark = svg("g", {
    ...commonAttributes(scene, index, "edge"),
    color: shadeOf(edge, state.c),
    tabindex: 0,
    role: "button",
    "aria-label": description,
  });
  mark.append(svg("title", {}, description));
  mark.append(svg("path", { class: "halo", d }));
  mark.append(svg("path", { class: "line", d }));
  if (edge.kind === FUNCTIONAL) {
    mark.append(svg("path", { class: "core", d }));
  }
  const { x, y } = curve.at(base);
  const degrees = (180 * curve.angleAt(base)) / Math.PI;
  mark.append(
    svg("path", {
      class: "head",
      d: `M${0.8 * length} 0L${-0.2 * length} ${0.42 * length}V${-0.42 * length}Z`,
      transform: `translate(${x} ${y}) rotate(${degrees})`,
    }),
  );
  return mark;
}

/** The label of an edge with its badges. Its box is added to the `takenBoxes`. */
export function labelMark(scene, index, takenBoxes) {
  const { frame, state } = scene;
  const { p, n } = state.edges[index];
  const pieces = [{ type: "amounts", text: `${amountText(p, 3)}, ${amountText(n, 3)}` }];
  if (scene.repeated.has(index)) {
    pieces.push({ type: "repeated", text: repeatText(scene.repeated.get(index)) });
  }
  if (scene.dropped.includes(index)) {
    pieces.push({ type: "dropped", text: "✕" });
  }
  const height = 1.15 * frame.unit;
  const widths = pieces.map(({ text }) => textWidth(text, LABEL_SIZE * frame.unit) + 0.45 * height);
  const width = widths.reduce((sum, each) => sum + each);
  const box = placeLabel(scene.curves[index], { width, height }, takenBoxes, frame);
  takenBoxes.push(box);

  const mark = svg("g", { ...commonAttributes(scene, index, "label"), "aria-hidden": true });
  let left = box.x - width / 2;
  pieces.forEach(({ type, text }, place) => {
    const outline = { x: left, y: box.y - height / 2, width: widths[place], height };
    mark.append(
      svg(
        "g",
        { class: `piece-${type}` },
        svg("rect", { ...outline, rx: height / 3 }),
        svg("text", { x: left + widths[place] / 2, y: box.y }, text),
      ),
    );
    left += widths[place];
  });
  return mark;
}

/** What the line and the label of an edge both have. */
function commonAttributes({ state, dropped, speakers }, index, part) {
  const edge = state.edges[index];
  const looks = {
    [part]: true,
    functional: edge.kind === FUNCTIONAL,
    selected: state.selected?.type === "edge" && state.selected.index === index,
    dropped: dropped.includes(index),
    silent: speakers !== null && !speakers[edge.from],
  };
  return { class: classes(looks), "data-type": "edge", "data-index": index };
}

/** An edge in words, for a tooltip and for a screen reader. */
function describeEdge({ state, dropped, repeated }, index) {
  const edge = state.edges[index];
  const parts = [`${edgeName(edge, state.nodes)}, ${edge.kind}: ${edge.p} good, ${edge.n} bad.`];
  if (dropped.includes(index)) {
    parts.push("Classic SL drops it.");
  }
  if (repeated.has(index)) {
    parts.push("Flow-SL counts it more than once.");
  }
  return parts.join(" ");
}
