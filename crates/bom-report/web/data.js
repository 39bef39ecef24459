// The graph that the page holds. An item is known by its position in `items`, which is before all that it contains.

import { element } from "./dom.js";

/**
 * @typedef {object} Line
 * @property {number | null} to The item; null for an empty alternative.
 * @property {string} count
 * @property {string} [amount] The size of each piece, in the unit of the item's totals.
 * @property {string} [size] The same, as it was written.
 * @property {[string, string][]} [attributes]
 * @property {string[]} [tags]
 */
/**
 * @typedef {object} Item
 * @property {string} id
 * @property {string} [name]
 * @property {boolean} [choice]
 * @property {boolean} [used] Whether anything contains it, on this page or not.
 * @property {string} [unit]
 * @property {string} [amount]
 * @property {[string, string][]} [attributes]
 * @property {{ uri: string, title?: string, isLink: boolean }[]} [references]
 * @property {{ family: string, current: boolean, released: boolean }} [version]
 * @property {Line[]} lines
 */
/** @typedef {{ subject: number, object: number | null, requires: boolean, text: string }} Rule */
/** @typedef {Map<number, number>} Picks The position of the alternative that is taken at each choice. */
/**
 * @typedef {object} Data
 * @property {Item[]} items
 * @property {number[]} sorted The items in the natural order of their ids.
 * @property {number[]} roots
 * @property {number[]} products
 * @property {string} units
 * @property {[number, number][]} picks
 * @property {{ id: string, picks: [number, number][] }[]} configurations
 * @property {Rule[]} rules
 */

/** @type {Data} */
export const data = JSON.parse(element("data").textContent ?? "");
export const items = data.items;
export const positions = new Map(items.map((item, position) => [item.id, position]));

/** @type {number[][]} */
export const parents = items.map(() => []);
items.forEach((item, position) => {
  for (const { to } of item.lines) if (to !== null && parents[to].at(-1) !== position) parents[to].push(position);
});

/** @type {(item: number, name: string) => string | undefined} */
export const attribute = (item, name) => items[item].attributes?.find(([key]) => key === name)?.[1];

/** @param {Line} line */
export const lineId = (line) => (line.to === null ? "empty" : items[line.to].id);

/** @param {Line} line The count and the size, unless it is one piece. */
export const lineLabel = (line) => [line.count !== "1" && line.count, line.size].filter(Boolean).join(" × ");

/** @param {number} root For all that it can contain, the parent through which it is first reached; else -1. */
export function reach(root) {
  const via = new Int32Array(items.length).fill(-1);
  via[root] = root;
  for (let item = root; item < items.length; item++) {
    if (via[item] >= 0) for (const { to } of items[item].lines) if (to !== null && via[to] < 0) via[to] = item;
  }
  return via;
}

/** @type {(root: number, item: number) => number[]} From the root down to the item; empty if it is not within. */
export const pathTo = (root, item) => {
  const via = reach(root);
  const path = via[item] < 0 ? [] : [item];
  for (let step = item; path.length > 0 && step !== root; step = via[step]) path.push(via[step]);
  return path.reverse();
};
