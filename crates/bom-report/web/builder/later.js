// Keeps a change to a large machine quick. What is on screen is drawn at once, and the rest between the next frames.

import { data } from "../data.js";
import { html, refill } from "../dom.js";

/** Whether all its rows can be drawn at once. */
export const isSmallMachine = data.items.length <= 300;
/** About a screenful. */
const ROWS_IN_A_CHUNK = 20;
/** Short enough not to hold up the next key or click. */
const SLICE_MS = 8;

/** @typedef {{ box: HTMLElement, fill: () => void }} Job */

/** @type {{ figures: Job[], rows: Job[] }} */
const jobs = { figures: [], rows: [] };
let timer = 0;

/** @type {(box: HTMLElement, fill: () => void) => HTMLElement} A figure that takes long, and is never waited for. */
export const figureLater = (box, fill) => {
  jobs.figures.push({ box, fill });
  return box;
};

/** @type {(box: HTMLElement, fill: () => void) => HTMLElement} Filled at once only if it is on screen. */
export const drawLater = (box, fill) => {
  jobs.rows.push({ box, fill });
  return box;
};

/**
 * Boxes for the rows, which keep their room until they are filled.
 * @template T
 * @param {T[]} rows
 * @param {(row: T) => Node} draw
 * @param {string} [role]
 */
export function rowsLater(rows, draw, role) {
  return Array.from({ length: Math.ceil(rows.length / ROWS_IN_A_CHUNK) }, (_, at) => {
    const chunk = rows.slice(at * ROWS_IN_A_CHUNK, (at + 1) * ROWS_IN_A_CHUNK);
    if (isSmallMachine) return html("div", { role }, chunk.map(draw));
    const box = html("div", { role, class: "chunk", style: `--rows: ${chunk.length}` });
    return drawLater(box, () => refill(box, chunk.map(draw)));
  });
}

/** @param {number} milliseconds */
function workFor(milliseconds) {
  clearTimeout(timer);
  for (const end = performance.now() + milliseconds; performance.now() < end;) {
    const job = jobs.figures.shift() ?? jobs.rows.shift();
    if (!job) return document.body.removeAttribute("aria-busy");
    if (job.box.isConnected) job.fill();
  }
  document.body.setAttribute("aria-busy", "true");
  timer = setTimeout(workFor, 0, SLICE_MS);
}

function fillScreen() {
  /** @param {Job} job */
  const isOnScreen = ({ box }) => {
    const { top, bottom } = box.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  };
  const urgent = jobs.rows.filter(isOnScreen);
  jobs.rows = jobs.rows.filter((job) => job.box.isConnected && !urgent.includes(job));
  for (const job of urgent) job.fill();
  // What they drew may have boxes of its own.
  if (urgent.length > 0) fillScreen();
}

/** Ends the drawing of a change. */
export function catchUp() {
  fillScreen();
  clearTimeout(timer);
  document.body.setAttribute("aria-busy", "true");
  if (isSmallMachine) workFor(SLICE_MS);
  // A timer that starts in the frame runs after it is painted.
  else requestAnimationFrame(() => workFor(0));
}

addEventListener("scroll", fillScreen);
addEventListener("beforeprint", () => workFor(Infinity));
