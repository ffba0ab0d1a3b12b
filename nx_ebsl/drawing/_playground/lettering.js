// The room that a text takes in the picture.

const ruler = document.createElement("canvas").getContext("2d");

/** The width of a text in pixels, at this size of type. */
export function textWidth(text, size) {
  ruler.font = `500 ${size}px system-ui, sans-serif`;
  return ruler.measureText(text).width;
}
