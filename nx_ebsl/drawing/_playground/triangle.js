// The three verdicts as points in the opinion triangle.

import { METHODS, roundShown, verdictIn } from "./answers.js";
import { byId, svg } from "./dom.js";
import { sharesOf } from "./opinion.js";
import { shadeOf } from "./shading.js";

/** The triangle's side and height, in the units of its viewBox. */
const SIDE = 200;
const ALTITUDE = (SIDE * Math.sqrt(3)) / 2;
/** The shading is made of so many rows of small triangles. */
const SHADE_ROWS = 16;
/** Each method's sign. They differ in size, so that all show if they coincide. */
const SIGNS = {
  flow: "M0 -11L11 0L0 11L-11 0Z",
  classic: "M-6.5 -6.5h13v13h-13Z",
  ebsl: "M-5.5 0a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0 -11 0",
};
/** Labels keep this far apart, from top to bottom. */
const LABEL_PITCH = 19;

/** The point of an opinion: belief is at the right, and uncertainty at the top. */
function trianglePoint({ b, u }) {
  return { x: SIDE * (b + u / 2), y: ALTITUDE * (1 - u) };
}

/** Some points as the attribute of a polygon. */
function pointList(opinions) {
  return opinions
    .map(trianglePoint)
    .map(({ x, y }) => `${x},${y}`)
    .join(" ");
}

/** Shade the triangle, which is also the key to the colours of the picture. */
export function shadeTriangle() {
  const cells = [];
  for (let row = 0; row < SHADE_ROWS; row++) {
    for (let column = 0; column < SHADE_ROWS - row; column++) {
      cells.push(shadedCell([column, row], [column + 1, row], [column, row + 1]));
      if (column > 0) {
        cells.push(shadedCell([column, row], [column, row + 1], [column - 1, row + 1]));
      }
    }
  }
  byId("triangle-shading").replaceChildren(...cells);
}

/** A small triangle in the colour of its middle. A corner is [b, u], counted in rows. */
function shadedCell(...gridCorners) {
  const corners = gridCorners.map(([b, u]) => ({ b: b / SHADE_ROWS, u: u / SHADE_ROWS }));
  const b = (corners[0].b + corners[1].b + corners[2].b) / 3;
  const u = (corners[0].u + corners[1].u + corners[2].u) / 3;
  const color = shadeOf({ p: b, n: 1 - b - u }, u);
  return svg("polygon", { points: pointList(corners), fill: color, stroke: color });
}

/** Show each verdict as a labelled point, and within a round the way there. */
export function showTriangle(state, answers) {
  const round = roundShown(state, answers);
  const trails = [];
  const points = [];
  for (const method of Object.keys(SIGNS)) {
    const verdict = verdictIn(state, answers, method, round);
    if (verdict === null || state.hidden.includes("answers")) {
      continue;
    }
    points.push({ method, ...trianglePoint(sharesOf(verdict, state.c)) });
    if (round !== null) {
      const earlier = Array.from({ length: round }, (_, index) => {
        return sharesOf(verdictIn(state, answers, method, index + 1), state.c);
      });
      trails.push(svg("polyline", { class: `trail ${method}`, points: pointList(earlier) }));
    }
  }
  const signs = points.map(({ method, x, y }) => {
    const transform = `translate(${x} ${y})`;
    return svg("path", { class: `sign ${method}`, d: SIGNS[method], transform });
  });
  byId("triangle-points").replaceChildren(...trails, ...pointLabels(points), ...signs);
}

/** A label for each point, outside the nearer side of the triangle, with a line to it. */
function pointLabels(points) {
  const marks = [];
  for (const side of [-1, 1]) {
    const onSide = points.filter(({ x }) => (x < SIDE / 2 ? -1 : 1) === side);
    onSide.sort((one, other) => one.y - other.y);
    // The top and the bottom are left to the names of the corners.
    let leastY = LABEL_PITCH / 2;
    onSide.forEach(({ method, x, y }, place) => {
      const mostY = ALTITUDE - (onSide.length - place - 0.6) * LABEL_PITCH;
      const labelY = Math.min(Math.max(y, leastY), mostY);
      const labelX = SIDE / 2 + side * ((SIDE / 2) * (labelY / ALTITUDE) + 20);
      leastY = labelY + LABEL_PITCH;
      const anchor = side < 0 ? "end" : "start";
      marks.push(
        svg("path", { class: `leader ${method}`, d: `M${x} ${y}L${labelX - 3 * side} ${labelY}` }),
        svg(
          "text",
          { class: method, x: labelX, y: labelY, "text-anchor": anchor },
          METHODS[method],
        ),
      );
    });
  }
  return marks;
}
