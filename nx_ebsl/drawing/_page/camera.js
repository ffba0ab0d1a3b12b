// Which part of the picture is in view. The nodes lie between 0 and 1 on both axes.
import { box, model } from "./plot.js";

const { x_range: across, y_range: up } = model("plot");
const span = (range) => range.end - range.start;
const middle = (range) => (range.start + range.end) / 2;
const within = (value, range) => value >= range.start && value <= range.end;

export const inView = ([x, y]) => within(x, across) && within(y, up);
export const magnification = () => 1 / span(across);

// A function from a point to its pixel, counted from the picture's top left corner.
export function projection() {
  const [width, height] = [box.clientWidth / span(across), box.clientHeight / span(up)];
  const [left, top] = [across.start, up.end];
  return ([x, y]) => [(x - left) * width, (top - y) * height];
}

export const pointAt = ([x, y]) => [
  across.start + (x / box.clientWidth) * span(across),
  up.end - (y / box.clientHeight) * span(up),
];

function look([x, y], width, height) {
  across.setv({ start: x - width / 2, end: x + width / 2 });
  up.setv({ start: y - height / 2, end: y + height / 2 });
}

export function fit() {
  const room = (pixels, margin) => 1 / Math.max(1 - margin / pixels, 0.5);
  look([0.5, 0.5], room(box.clientWidth, 96), room(box.clientHeight, 84));
}

export function pan(right, down) {
  const to = pointAt([box.clientWidth / 2 - right, box.clientHeight / 2 - down]);
  look(to, span(across), span(up));
}

// The point stays where it is.
export function zoom(by, [x, y] = [middle(across), middle(up)]) {
  look(
    [x + by * (middle(across) - x), y + by * (middle(up) - y)],
    by * span(across),
    by * span(up),
  );
}

// Moves only if a point is out of view, and zooms out only as far as they need.
export function bringIntoView(points) {
  if (points.every(inView)) return;
  const [xs, ys] = [0, 1].map((axis) => points.map((x) => x[axis]).sort((a, b) => a - b));
  const by = Math.max(
    1,
    ...[(xs.at(-1) - xs[0]) / span(across), (ys.at(-1) - ys[0]) / span(up)].map((x) => 1.3 * x),
  );
  look([(xs[0] + xs.at(-1)) / 2, (ys[0] + ys.at(-1)) / 2], by * span(across), by * span(up));
}

export function whenMoved(listener) {
  let waiting;
  function moved() {
    cancelAnimationFrame(waiting);
    waiting = requestAnimationFrame(listener);
  }
  across.change.connect(moved);
  up.change.connect(moved);
  new ResizeObserver(moved).observe(box);
}
