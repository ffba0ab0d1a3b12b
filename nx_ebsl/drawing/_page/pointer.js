// The mouse and the fingers on the picture: choosing, panning and zooming.
import { centreOfView, fitPicture, isInView, pan, pointAt, projection, zoom } from "./camera.js";
import { allNodes, network, otherSubject } from "./data.js";
import { byId } from "./dom.js";
import { verdictText } from "./figures.js";
import { overlap, patchAround } from "./names.js";
import { diameterOf, namePatches, paintedScene } from "./picture.js";
import { plotBox } from "./plot.js";
import { chooseSubject } from "./state.js";
import { roleInWords } from "./table.js";

// In pixels: by how much a pointer may miss a node or a name, and how far it may move in a tap.
const FINGER_SLACK = { node: 20, name: 14, tap: 12 };
const MOUSE_SLACK = { node: 8, name: 2, tap: 5 };
// The tooltip stands this many pixels to the right of the pointer, and below it.
const TIP_OFFSET = 12;
// The button that zooms in leaves this share of each side in view.
const BUTTON_ZOOM = 0.6;
// A turn of the wheel by so many pixels zooms by the factor e, and no one turn zooms further.
const WHEEL_PIXELS = 500;
const PIXELS_PER_LINE = 30;
const MAIN_BUTTON = 0;

const isFramed = window.top !== window;
const tip = byId("tip");
// For the id of each pointer that is pressed: the pixel where it was last.
const pressedPointers = new Map();
// How many pixels they have moved in all, since the first was pressed.
let travelled = 0;

/** The pixel of the picture at which an event took place. */
function pixelOf(event) {
  const { left, top } = plotBox.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/** The distance between two pixels. */
function distance([firstX, firstY], [secondX, secondY]) {
  return Math.hypot(firstX - secondX, firstY - secondY);
}

/** How inexact the pointer of an event may be. A finger gets more room. */
function slackOf(event) {
  return event.pointerType === "touch" ? FINGER_SLACK : MOUSE_SLACK;
}

/** Whether the pointer has stayed so still that it chooses, and does not drag. */
function isTap(event) {
  return travelled < slackOf(event).tap;
}

/** Of these nodes, the one whose rim is nearest to a pixel and within `reach`; or null. */
function nearestNode(nodes, pixel, reach) {
  const toPixel = projection();
  let nearest = null;
  let smallestGap = reach;
  for (const node of nodes) {
    const middle = toPixel(paintedScene.pointOf(node));
    const gap = distance(middle, pixel) - diameterOf(paintedScene, node) / 2;
    if (gap < smallestGap) {
      nearest = node;
      smallestGap = gap;
    }
  }
  return nearest;
}

/** Of these nodes, the first whose name is within `reach` of a pixel; or null. */
function nodeNamedAt(nodes, pixel, reach) {
  const touched = patchAround(pixel, reach);
  for (const node of nodes) {
    if (namePatches.has(node) && overlap(namePatches.get(node), touched)) return node;
  }
  return null;
}

/** The node that the pointer of an event means, or null. */
function nodeAt(event) {
  if (paintedScene === null) return null;
  const pixel = pixelOf(event);
  const slack = slackOf(event);
  const onTop = paintedScene.nodes;
  const visible = paintedScene.isRing ? onTop : allNodes;
  // The first that finds a node wins: what lies on top, then the rest, then near misses.
  return (
    nodeNamedAt(onTop, pixel, 0) ??
    nearestNode(onTop, pixel, 0) ??
    nodeNamedAt(visible, pixel, 0) ??
    nearestNode(visible, pixel, slack.node) ??
    nodeNamedAt(visible, pixel, slack.name)
  );
}

/** The point of the chosen node; null if there is none, or it is out of view. */
function chosenPointInView() {
  if (paintedScene === null || paintedScene.chosen === null) return null;
  const point = paintedScene.pointOf(paintedScene.chosen);
  return isInView(point) ? point : null;
}

/** Hides the tooltip. */
function hideTip() {
  tip.hidden = true;
}

/** A node's expectation, or both of them if it has two verdicts. */
function expectationsInWords(view, node) {
  const other = otherSubject(node);
  if (other === null) return verdictText(view, "expectation", node);
  const both = [node, other].filter((subject) => subject !== view.unjudged);
  return both
    .map((subject) => `${verdictText(view, "expectation", subject)} ${roleInWords(subject)}`)
    .join(", ");
}

/** Shows the name and the expectation of the node under the pointer, if there is one. */
function showTip(event) {
  const node = nodeAt(event);
  tip.hidden = node === null;
  if (node === null) return;
  tip.textContent = `${network.names[node]}: ${expectationsInWords(paintedScene.view, node)}`;

  const [x, y] = pixelOf(event);
  const rightmost = plotBox.clientWidth - tip.offsetWidth;
  tip.style.left = `${Math.min(x + TIP_OFFSET, rightmost)}px`;
  tip.style.top = `${y + TIP_OFFSET}px`;
}

/** Zooms so that the chosen node stays where it is, or else the point that is given. */
function zoomAround(factor, point) {
  hideTip();
  zoom(factor, chosenPointInView() ?? point);
}

/** One pointer pans. Two pan and pinch. */
function drag(event) {
  const from = pressedPointers.get(event.pointerId);
  const to = pixelOf(event);
  const otherFinger = [...pressedPointers.values()].find((pixel) => pixel !== from);
  travelled += distance(from, to);
  pressedPointers.set(event.pointerId, to);

  if (!isTap(event)) {
    // Each finger has its own events, and does its share of the move.
    const right = (to[0] - from[0]) / pressedPointers.size;
    const down = (to[1] - from[1]) / pressedPointers.size;
    pan(right, down);
  }
  if (otherFinger !== undefined) {
    // One pixel is added, so that fingers which meet divide nothing by 0.
    const gapBefore = distance(from, otherFinger) + 1;
    const gapAfter = distance(to, otherFinger) + 1;
    zoom(gapBefore / gapAfter, pointAt(otherFinger));
  }
}

/** Starts a tap or a drag. */
function onPress(event) {
  if (event.button !== MAIN_BUTTON) return;
  // With a second finger it is no tap, however still they stay.
  const isSecondFinger = pressedPointers.size > 0;
  travelled = isSecondFinger ? Infinity : 0;
  pressedPointers.set(event.pointerId, pixelOf(event));
  plotBox.setPointerCapture(event.pointerId);
  hideTip();
}

/** Drags if the pointer is pressed, and else shows the tooltip. */
function onPointerMove(event) {
  if (pressedPointers.has(event.pointerId)) {
    drag(event);
  } else {
    showTip(event);
  }
}

/** Ends a pointer's part in a drag. */
function onRelease(event) {
  pressedPointers.delete(event.pointerId);
}

/** Chooses the node under a tap. A tap on nothing closes a node, but leaves a ring open. */
function onPictureClick(event) {
  if (!isTap(event)) return;
  const node = nodeAt(event);
  if (node === null && paintedScene?.isRing) return;
  chooseSubject(node);
}

/** Zooms. Inside a notebook, or on a page that scrolls, that takes Ctrl as well. */
function onWheel(event) {
  const pageScrolls = isFramed || document.documentElement.scrollHeight > innerHeight;
  const holdsCtrl = event.ctrlKey || event.metaKey;
  if (pageScrolls && !holdsCtrl) return;
  event.preventDefault();

  let pixels = event.deltaY;
  if (event.deltaMode !== WheelEvent.DOM_DELTA_PIXEL) pixels *= PIXELS_PER_LINE;
  const exponent = Math.max(-1, Math.min(pixels / WHEEL_PIXELS, 1));
  zoomAround(Math.exp(exponent), pointAt(pixelOf(event)));
}

plotBox.onpointerdown = onPress;
plotBox.onpointermove = onPointerMove;
plotBox.onpointerup = onRelease;
plotBox.onpointercancel = onRelease;
plotBox.onpointerleave = hideTip;
plotBox.onclick = onPictureClick;
plotBox.onwheel = onWheel;

byId("zoom-in").onclick = () => zoomAround(BUTTON_ZOOM, centreOfView());
byId("zoom-out").onclick = () => zoomAround(1 / BUTTON_ZOOM, centreOfView());
byId("fit").onclick = fitPicture;
byId("hint").hidden = !isFramed;
document.body.classList.toggle("framed", isFramed);
