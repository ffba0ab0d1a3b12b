// The picture of the network. It is small, so each change works all of it out again.

import { roundShown, viewIn } from "./answers.js";
import { byId, svg, textSize, updateChildren } from "./dom.js";
import { edgeMark, headBox, labelMark } from "./edge_marks.js";
import { curvesOf, Frame } from "./geometry.js";
import { gripMark, nameBox, nodeMark, reachOf } from "./node_marks.js";

/** From this many edges on, all marks are smaller, to leave room between them. */
const MANY_EDGES = 24;
/** So they are in a picture that is less wide than this, in sizes of the text. */
const NARROW = 24;

/** The frame of the picture, at the size that it has now. */
export function currentFrame(state) {
  const { width, height } = byId("picture").getBoundingClientRect();
  const unit = textSize();
  const isCrowded = state.edges.length >= MANY_EDGES || width < NARROW * unit;
  return new Frame(width, height, isCrowded ? 0.85 * unit : unit);
}

/** Paint the network. Whatever had the keyboard's focus keeps it. */
export function showPicture(state, answers, drawing) {
  const picture = byId("picture");
  const scene = sceneOf(state, answers, drawing);
  const focused = { ...document.activeElement?.dataset };

  // Names keep clear of the edges, and labels keep clear of all but the lines.
  const takenBoxes = state.nodes.map((_, node) => {
    const size = 2 * reachOf(scene, node);
    return { ...scene.points[node], width: size, height: size };
  });
  takenBoxes.push(...state.edges.map((_, index) => headBox(scene, index)));
  const lineBoxes = scene.curves
    .flatMap((curve) => curve.samples())
    .map((point) => ({ ...point, width: 3, height: 3 }));
  const names = [];
  for (const node of state.nodes.keys()) {
    names.push(nameBox(scene, node, [...takenBoxes, ...lineBoxes]));
    takenBoxes.push(names[node]);
  }

  picture.style.fontSize = `${scene.frame.unit}px`;
  picture.classList.toggle("drawing", drawing !== null);
  const marks = [
    ...state.edges.map((_, index) => edgeMark(scene, index)),
    svg("path", { id: "new-edge" }),
    ...state.edges.map((_, index) => labelMark(scene, index, takenBoxes)),
    ...state.nodes.map((_, node) => nodeMark(scene, node, names[node])),
  ];
  if (state.selected?.type === "node" && drawing === null) {
    marks.push(gripMark(scene, state.selected.index));
  }
  updateChildren(picture, marks);
  if (focused.type !== undefined) {
    focusMark(focused);
  }
}

/** Give the keyboard's focus to a node or an edge, or else to the picture. */
export function focusMark({ type, index }) {
  const picture = byId("picture");
  const mark = picture.querySelector(`.${type}[data-index="${index}"]`) ?? picture;
  if (mark !== document.activeElement) {
    mark.focus({ preventScroll: true });
  }
}

let lastCurves = { key: null, curves: null };

/** The curves of the edges. They stay as they are while only evidence changes. */
function cachedCurves(edges, points, frame) {
  const key = JSON.stringify([edges.map(({ from, to }) => [from, to]), points, frame]);
  if (key !== lastCurves.key) {
    lastCurves = { key, curves: curvesOf(edges, points, frame) };
  }
  return lastCurves.curves;
}

/** All that the marks need to know for one painting. */
function sceneOf(state, answers, drawing) {
  const frame = currentFrame(state);
  const points = state.nodes.map((node) => frame.pointOf(node));
  const round = roundShown(state, answers);
  const view = viewIn(answers, "ebsl", round);
  const scene = {
    state,
    frame,
    points,
    drawing,
    curves: cachedCurves(state.edges, points, frame),
    view,
    // Within a round: for each node, whether its reports count yet.
    speakers: round === null ? null : view.weights.map((weight) => weight > 0),
    dropped: [],
    repeated: new Map(),
  };
  if (state.hidden.includes("answers")) {
    scene.view = null;
  } else if (answers.obstacle === null) {
    if (!state.hidden.includes("dropped")) {
      scene.dropped = answers.classic.dropped;
    }
    if (!state.hidden.includes("repeated")) {
      scene.repeated = answers.repeated;
    }
  }
  return scene;
}
