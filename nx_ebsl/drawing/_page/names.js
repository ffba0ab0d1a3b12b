// Which names there is room for, with none on top of another.
//
// A patch is a rectangle in pixels, with `centreX`, `halfWidth`, `top` and `height`.

// In pixels: the height of a name, and the space beside it and between it and the node above.
const NAME_HEIGHT = 16;
const NAME_GAP = 3;
// The first 28 characters of a name that has at least 30.
const LONG_NAME = /^(.{28}).{2,}$/su;

const textRuler = document.createElement("canvas").getContext("2d");
textRuler.font = "bold 12px helvetica";

/** A name as the picture shows it. A long one ends in "…". */
export function shortenedName(name) {
  return name.replace(LONG_NAME, "$1…");
}

/** The square patch that reaches so far to each side of a pixel. */
export function patchAround([x, y], reach) {
  return { centreX: x, halfWidth: reach, top: y - reach, height: 2 * reach };
}

/** Whether two patches overlap. */
export function overlap(first, second) {
  const sharesColumns =
    Math.abs(first.centreX - second.centreX) < first.halfWidth + second.halfWidth;
  const sharesRows =
    first.top < second.top + second.height && second.top < first.top + first.height;
  return sharesColumns && sharesRows;
}

/** Whether a patch overlaps none of those that are taken. */
export function isClear(patch, taken) {
  return !taken.some((other) => overlap(patch, other));
}

/** A clear patch for a name: under its node, or else over it. Null if neither is clear. */
function patchForName({ text, pixel, radius }, taken) {
  const [x, y] = pixel;
  const halfWidth = textRuler.measureText(text).width / 2 + NAME_GAP;
  const under = radius + NAME_GAP;
  const over = -radius - NAME_HEIGHT;
  for (const drop of [under, over]) {
    const patch = { centreX: x, halfWidth, top: y + drop, height: NAME_HEIGHT, drop };
    if (isClear(patch, taken)) return patch;
  }
  return null;
}

/**
 * A map from node to the patch of its name, for at `most` nodes whose names fit.
 *
 * The most important of the `nodes` come first. `labelOf` gives a node's `text`, the `pixel` of
 * its middle, and its `radius`. No name covers a `reserved` patch. Each patch that is returned
 * also has the `drop` from the node's middle to its top.
 */
export function placeNames(nodes, most, labelOf, reserved) {
  const patches = new Map();
  const taken = [...reserved];
  for (const node of nodes) {
    if (patches.size >= most) break;
    const patch = patchForName(labelOf(node), taken);
    if (patch !== null) {
      patches.set(node, patch);
      taken.push(patch);
    }
  }
  return patches;
}
