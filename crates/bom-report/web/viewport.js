// Pan and zoom of the graph, by mouse, touch and keyboard.

import { element } from "./dom.js";

export const canvas = element("graph");

const MARGIN = 24;
const SMALLEST_LEGIBLE = 0.62;
/** The point of the graph at the middle of the screen, and the pixels for each of its units. */
const camera = { x: 0, y: 0, scale: 1 };
/** What the graph covers. Its root is at the left, at height `rootY`. */
export const bounds = { top: 0, width: 0, height: 0, rootY: 0 };
let isUntouched = true;

/** @param {Partial<typeof camera>} changes */
function look(changes) {
  Object.assign(camera, changes);
  const [width, height] = [canvas.clientWidth / camera.scale, canvas.clientHeight / camera.scale];
  if (width > 0) canvas.setAttribute("viewBox", `${camera.x - width / 2} ${camera.y - height / 2} ${width} ${height}`);
}

/** @param {number} smallest Where the whole would be smaller than this, the view starts at the root. */
export function fit(smallest = SMALLEST_LEGIBLE) {
  const [across, down] = [canvas.clientWidth - 2 * MARGIN, canvas.clientHeight - 3 * MARGIN];
  const scale = Math.max(smallest, Math.min(1.15, across / bounds.width, down / bounds.height));
  const x = Math.min(bounds.width, across / scale) / 2;
  look({ scale, x, y: bounds.height * scale > down + 1 ? bounds.rootY : bounds.top + (bounds.height + MARGIN) / 2 });
  isUntouched = smallest === SMALLEST_LEGIBLE;
}

function fitWhole() {
  fit(0.01);
}

/** @type {(right: number, down: number) => void} In the graph's units. */
export const pan = (right, down) => {
  isUntouched = false;
  look({ x: camera.x + right, y: camera.y + down });
};

/** @type {(x: number, y: number) => void} */
export const bringIntoView = (x, y) => {
  const [across, down] = [canvas.clientWidth, canvas.clientHeight].map((size) => (size / 2 - MARGIN) / camera.scale);
  if (Math.abs(x - camera.x) > across || Math.abs(y - camera.y) > down) pan(x - camera.x, y - camera.y);
};

/** @type {(factor: number, about?: { clientX: number, clientY: number }) => void} */
const zoom = (factor, about) => {
  const [box, before] = [canvas.getBoundingClientRect(), camera.scale];
  camera.scale = Math.min(4, Math.max(0.01, before * factor));
  const shift = about ? 1 / before - 1 / camera.scale : 0;
  pan(
    ((about?.clientX ?? 0) - box.x - box.width / 2) * shift,
    ((about?.clientY ?? 0) - box.y - box.height / 2) * shift,
  );
};

/** @type {Map<number, PointerEvent>} */
const pointers = new Map();
let travelled = 0;
export const wasDragged = () => travelled > 6;

/** @type {(a: PointerEvent, b: PointerEvent) => number} */
const distance = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

canvas.addEventListener("pointerdown", (event) => {
  pointers.set(event.pointerId, event);
  travelled = 0;
});
addEventListener("pointermove", (event) => {
  const last = pointers.get(event.pointerId);
  if (!last) return;
  const other = [...pointers.values()].find((pointer) => pointer !== last);
  pointers.set(event.pointerId, event);
  travelled += distance(last, event);
  if (other) zoom(distance(event, other) / (distance(last, other) || 1), other);
  else pan((last.clientX - event.clientX) / camera.scale, (last.clientY - event.clientY) / camera.scale);
});
addEventListener("pointerup", (event) => pointers.delete(event.pointerId));
addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(2 ** (-event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 500 : 15)), event);
});

/** @type {Record<string, () => void>} */
const cameraKeys = {
  ArrowLeft: () => pan(-60 / camera.scale, 0),
  ArrowRight: () => pan(60 / camera.scale, 0),
  ArrowUp: () => pan(0, -60 / camera.scale),
  ArrowDown: () => pan(0, 60 / camera.scale),
  "+": () => zoom(1.25),
  "=": () => zoom(1.25),
  "-": () => zoom(0.8),
  0: fitWhole,
};
canvas.addEventListener("keydown", (event) => {
  if (!(event.key in cameraKeys) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  cameraKeys[event.key]();
});
element("zoom-in").addEventListener("click", cameraKeys["+"]);
element("zoom-out").addEventListener("click", cameraKeys["-"]);
element("fit").addEventListener("click", fitWhole);

new ResizeObserver(() => (isUntouched ? fit() : look({}))).observe(element("graph-view"));
addEventListener("beforeprint", () => {
  canvas.setAttribute("viewBox", `-4 ${bounds.top} ${bounds.width + 20} ${bounds.height}`);
});
addEventListener("afterprint", () => look({}));
