// The room that a text takes in the picture.

/** Texts are measured at this size of type, since to change the font takes time. */
const MEASURED_SIZE = 16;

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `500 ${MEASURED_SIZE}px system-ui, sans-serif`;

/** The width of a text in pixels, at this size of type. */
export function textWidth(text, size) {
  return (ruler.measureText(text).width * size) / MEASURED_SIZE;
}
