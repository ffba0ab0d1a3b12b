// The mouse and the fingers on the picture: choosing, panning and zooming.
import { fit, inView, pan, pointAt, projection, zoom } from "./camera.js";
import { allNodes, network } from "./data.js";
import { byId } from "./dom.js";
import { around, overlap } from "./names.js";
import { diameter, namePatches, scene } from "./picture.js";
import { box } from "./plot.js";
import { choose } from "./state.js";

const isFramed = window.top !== window;
const tip = byId("tip");
// Where each pressed pointer was last, and how far they have moved in all.
const pressed = new Map();
let travelled = 0;

function pixelOf(event) {
  const { left, top } = box.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

const distance = ([x, y], [u, v]) => Math.hypot(x - u, y - v);

// A name that lies on top comes first, then the nearest node. A finger gets more room.
function nodeAt(event) {
  if (!scene) return -1;
  const [here, pixel] = [pixelOf(event), projection()];
  const room = event.pointerType === "touch" ? 20 : 8;
  const gap = (i) => distance(pixel(scene.at(i)), here) - diameter(scene, i) / 2;
  const nearest = (nodes, most) =>
    nodes.filter((i) => gap(i) < most).sort((a, b) => gap(a) - gap(b))[0];
  const nameAt = (nodes, reach) =>
    nodes.find((i) => namePatches.has(i) && overlap(namePatches.get(i), around(here, reach)));
  const all = scene.isRing ? scene.nodes : allNodes;
  return (
    nameAt(scene.nodes, 0) ??
    nearest(scene.nodes, 0) ??
    nameAt(all, 0) ??
    nearest(all, room) ??
    nameAt(all, room - 6) ??
    -1
  );
}

// The chosen node stays where it is, or else the point that is given.
function zoomAround(by, point) {
  const chosen = scene?.chosen >= 0 && scene.at(scene.chosen);
  tip.hidden = true;
  zoom(by, chosen && inView(chosen) ? chosen : point);
}

function showTip(event) {
  const [node, [x, y]] = [nodeAt(event), pixelOf(event)];
  tip.hidden = node < 0;
  if (tip.hidden) return;
  tip.textContent = `${network.names[node]}: ${scene.view.expectation[node]}`;
  tip.style.left = `${Math.min(x + 12, box.clientWidth - tip.offsetWidth)}px`;
  tip.style.top = `${y + 12}px`;
}

// One pointer pans. Two pan and pinch.
function drag(event) {
  const [from, to] = [pressed.get(event.pointerId), pixelOf(event)];
  const other = [...pressed.values()].find((x) => x !== from);
  travelled += distance(from, to);
  pressed.set(event.pointerId, to);
  if (!isTap(event)) pan((to[0] - from[0]) / pressed.size, (to[1] - from[1]) / pressed.size);
  if (other) zoom((distance(from, other) + 1) / (distance(to, other) + 1), pointAt(other));
}

const isTap = (event) => travelled < (event.pointerType === "touch" ? 12 : 5);

box.onpointerdown = (event) => {
  if (event.button) return;
  travelled = pressed.size ? Infinity : 0;
  pressed.set(event.pointerId, pixelOf(event));
  box.setPointerCapture(event.pointerId);
  tip.hidden = true;
};
box.onpointermove = (event) => (pressed.has(event.pointerId) ? drag(event) : showTip(event));
box.onpointerup = (event) => pressed.delete(event.pointerId);
box.onclick = (event) => {
  if (!isTap(event)) return;
  const node = nodeAt(event);
  if (node >= 0 || !scene?.isRing) choose(node);
};
box.onpointercancel = box.onpointerup;
box.onpointerleave = () => {
  tip.hidden = true;
};
// Inside a notebook, or on a page that scrolls, the wheel is for scrolling.
box.onwheel = (event) => {
  const scrolls = isFramed || document.documentElement.scrollHeight > innerHeight;
  if (scrolls && !event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
  zoomAround(Math.exp(Math.max(-1, Math.min(pixels / 500, 1))), pointAt(pixelOf(event)));
};

byId("zoom-in").onclick = () => zoomAround(0.6);
byId("zoom-out").onclick = () => zoomAround(1 / 0.6);
byId("fit").onclick = fit;
byId("hint").hidden = !isFramed;
document.body.classList.toggle("framed", isFramed);
