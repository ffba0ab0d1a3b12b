// Which part of the picture is in view.
//
// A point is an [x, y] in the picture, where the nodes lie between 0 and 1 and y runs upwards.
// A pixel is an [x, y] on the screen, counted from the picture's top left corner.
import { bokehPart, plotBox } from "./plot.js";

// The pixels that `fitPicture` leaves for names, on both sides together.
const MARGIN_WIDTH = 96;
const MARGIN_HEIGHT = 84;
// In a small picture the nodes still get this share of each side.
const LEAST_SHARE_FOR_NODES = 0.5;
// Points that are brought into view get this many times the room that they take up.
const ROOM_AROUND_POINTS = 1.3;

const xRange = bokehPart("plot").x_range;
const yRange = bokehPart("plot").y_range;

/** The length of a range. */
function spanOf(range) {
  return range.end - range.start;
}

/** The middle of a range. */
function middleOf(range) {
  return (range.start + range.end) / 2;
}

/** Whether a value lies in a range. */
function isWithin(value, range) {
  return value >= range.start && value <= range.end;
}

/** The smallest range that holds all the values. */
function rangeOf(values) {
  const ascending = [...values].sort((first, second) => first - second);
  return { start: ascending[0], end: ascending.at(-1) };
}

/** Whether a point is in view. */
export function isInView([x, y]) {
  return isWithin(x, xRange) && isWithin(y, yRange);
}

/** How far the picture is zoomed in. It is about 1 when all is in view. */
export function magnification() {
  return 1 / spanOf(xRange);
}

/** A function from a point to its pixel. It measures the picture once, for many points. */
export function projection() {
  const xScale = plotBox.clientWidth / spanOf(xRange);
  const yScale = plotBox.clientHeight / spanOf(yRange);
  const left = xRange.start;
  const top = yRange.end;
  return ([x, y]) => [(x - left) * xScale, (top - y) * yScale];
}

/** The point at a pixel. */
export function pointAt([pixelX, pixelY]) {
  const x = xRange.start + (pixelX / plotBox.clientWidth) * spanOf(xRange);
  const y = yRange.end - (pixelY / plotBox.clientHeight) * spanOf(yRange);
  return [x, y];
}

/** The point in the middle of the view. */
export function centreOfView() {
  return [middleOf(xRange), middleOf(yRange)];
}

/** Shows a rectangle of this size around a point. */
function lookAt([x, y], width, height) {
  xRange.setv({ start: x - width / 2, end: x + width / 2 });
  yRange.setv({ start: y - height / 2, end: y + height / 2 });
}

/** The span that shows 0 to 1 on a side of so many pixels, and leaves the margin free. */
function spanWithMargin(pixels, margin) {
  const shareForNodes = Math.max(1 - margin / pixels, LEAST_SHARE_FOR_NODES);
  return 1 / shareForNodes;
}

/** Shows all nodes. */
export function fitPicture() {
  const width = spanWithMargin(plotBox.clientWidth, MARGIN_WIDTH);
  const height = spanWithMargin(plotBox.clientHeight, MARGIN_HEIGHT);
  lookAt([0.5, 0.5], width, height);
}

/** Moves the picture by so many pixels. */
export function pan(right, down) {
  const centre = pointAt([plotBox.clientWidth / 2 - right, plotBox.clientHeight / 2 - down]);
  lookAt(centre, spanOf(xRange), spanOf(yRange));
}

/** Shows `factor` times as much, so a factor below 1 zooms in. The point stays where it is. */
export function zoom(factor, [x, y]) {
  const centreX = x + factor * (middleOf(xRange) - x);
  const centreY = y + factor * (middleOf(yRange) - y);
  lookAt([centreX, centreY], factor * spanOf(xRange), factor * spanOf(yRange));
}

/** Moves only if a point is out of view, and zooms out only as far as the points need. */
export function bringIntoView(points) {
  if (points.every(isInView)) return;
  const neededX = rangeOf(points.map((point) => point[0]));
  const neededY = rangeOf(points.map((point) => point[1]));
  const shareOfView = Math.max(spanOf(neededX) / spanOf(xRange), spanOf(neededY) / spanOf(yRange));
  const factor = Math.max(ROOM_AROUND_POINTS * shareOfView, 1);
  const centre = [middleOf(neededX), middleOf(neededY)];
  lookAt(centre, factor * spanOf(xRange), factor * spanOf(yRange));
}

/** Calls the listener after the picture has moved or changed its size, at most once a frame. */
export function whenMoved(listener) {
  let request;

  /** Puts a new call in place of one that still waits. */
  function schedule() {
    cancelAnimationFrame(request);
    request = requestAnimationFrame(listener);
  }

  xRange.change.connect(schedule);
  yRange.change.connect(schedule);
  new ResizeObserver(schedule).observe(plotBox);
}
