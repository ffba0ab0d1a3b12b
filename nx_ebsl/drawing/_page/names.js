// Which names there is room for, with none on top of another. A patch is a rectangle in pixels.

const HEIGHT = 16;
const pen = document.createElement("canvas").getContext("2d");
pen.font = "bold 12px helvetica";

export const shortened = (name) => name.replace(/^(.{28}).{2,}$/su, "$1…");

export const around = ([x, y], reach) => ({ x, y: y - reach, reach, height: 2 * reach });

export const overlap = (a, b) =>
  Math.abs(a.x - b.x) < a.reach + b.reach && a.y < b.y + b.height && b.y < a.y + a.height;

// The patch of each name that fits, with its `drop` from the node's middle. It stands under the
// node, or else over it. `wanted` has the most important first, `place` gives a node's middle
// and radius, and no name may cover the patches that are `kept` clear.
export function withRoom(wanted, most, text, place, kept) {
  const [patches, taken] = [new Map(), [...kept]];
  for (const node of wanted) {
    if (patches.size >= most) break;
    const [x, y, radius] = place(node);
    const reach = pen.measureText(text(node)).width / 2 + 3;
    const patch = [radius + 3, -radius - HEIGHT]
      .map((drop) => ({ x, y: y + drop, reach, height: HEIGHT, drop }))
      .find((one) => !taken.some((other) => overlap(one, other)));
    if (patch) {
      patches.set(node, patch);
      taken.push(patch);
    }
  }
  return patches;
}
