// What the reader has chosen and selected. The address holds all of it, so that a link shows the same page.

import { data, items, lineId, positions, reach } from "./data.js";
import { html } from "./dom.js";
import { fraction, isPositiveNumber } from "./fraction.js";
import { resolve, totalsOf } from "./machine.js";
import { Rules } from "./rules.js";

/** @import { Picks } from "./data.js" */
/** @typedef {{ root: number, item: number, units: string, view: string, picks: Picks }} State */

const firstRoot = data.products[0] ?? data.roots.find((root) => items[root].lines.length > 0) ?? data.roots[0];
const isCatalogue = data.roots.length > 1 && data.products.length > 0;

/** @param {string} pick `choice=alternative`, or the position from 1 where an id would not do. */
function readPick(pick) {
  for (const { index } of pick.matchAll(/=/g)) {
    const [choice, wanted] = [positions.get(pick.slice(0, index)), pick.slice(index + 1)];
    if (choice === undefined || !items[choice].choice) continue;
    const named = items[choice].lines.findIndex((line) => lineId(line) === wanted);
    const at = named < 0 ? Number(wanted) - 1 : named;
    if (items[choice].lines[at]) return [/** @type {const} */ ([choice, at])];
  }
  return [];
}

/** @param {[number, number]} pick */
function writePick([choice, at]) {
  const { id, lines } = items[choice];
  const isFirst = lines.findIndex((line) => lineId(line) === lineId(lines[at])) === at;
  return `${id}=${isFirst ? lineId(lines[at]) : at + 1}`;
}

/** @type {(root: number, item: number) => number} A machine in which the item can be shown. */
const rootFor = (root, item) => (reach(root)[item] >= 0 ? root : item);

/** @returns {State} */
export function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  /** @param {string} key */
  const named = (key) => (given.has(key) ? positions.get(given.get(key) ?? "") : undefined);
  const [root, units] = [named("root") ?? firstRoot, given.get("qty") ?? ""];
  const item = named("item") ?? root;
  return {
    root: named("root") ?? rootFor(root, item),
    item,
    units: isPositiveNumber(units) ? units : data.units,
    view: given.get("view") ?? (given.has("item") ? "details" : isCatalogue ? "products" : "graph"),
    picks: new Map(given.has("with") ? given.getAll("with").flatMap(readPick) : data.picks),
  };
}

/** @param {State} state */
function address({ root, item, units, view, picks }) {
  const given = new URLSearchParams({ item: items[item].id, view });
  if (root !== data.roots[0] || data.roots.length > 1) given.set("root", items[root].id);
  if (units !== data.units) given.set("qty", units);
  for (const pick of picks) given.append("with", writePick(pick));
  if (picks.size === 0 && data.picks.length > 0) given.set("with", "");
  return `#${given}`;
}

/**
 * @param {State} chosen
 * @param {Rules} rules
 */
function derive({ root, picks, units }, rules) {
  const machine = resolve(root, picks, rules);
  const totals = machine.fault || machine.open.length > 0 ? null : totalsOf(root, fraction(units), machine);
  /** @type {Map<number, (string | null)[]>} */
  const objections = new Map();
  /** @param {number} choice For each alternative, why it is forbidden. */
  const objectionsTo = (choice) => {
    const known = objections.get(choice) ?? items[choice].lines.map((_, at) => rules.objection(choice, at, picks));
    objections.set(choice, known);
    return known;
  };
  return { rules, machine, totals, objectionsTo };
}

export const state = readAddress();
export const current = derive(state, new Rules(state.root));

/** @type {((before: State) => void)[]} */
export const listeners = [];

/** @param {Partial<State>} changes */
export function apply(changes) {
  const before = { ...state };
  Object.assign(state, changes);
  if (hasNewTotals(before)) {
    Object.assign(current, derive(state, before.root === state.root ? current.rules : new Rules(state.root)));
  }
  for (const listener of listeners) listener(before);
}

/** @param {State} before */
export const hasNewTotals = (before) =>
  before.root !== state.root || before.picks !== state.picks || before.units !== state.units;

/**
 * @param {Partial<State>} changes
 * @param {boolean} isStep Whether the browser's back button should undo it.
 */
export function change(changes, isStep = false) {
  apply(changes);
  if (isStep) history.pushState(null, "", address(state));
  else history.replaceState(null, "", address(state));
}

export const isNarrow = () => matchMedia("(width < 900px)").matches;

/** @param {number} item */
export function visit(item) {
  const root = items[item].lines.length > 0 ? rootFor(state.root, item) : state.root;
  change({ item, root, view: isNarrow() ? "details" : state.view }, true);
}

/** @param {number} item */
export function itemLink(item) {
  const link = html("a", { class: "id", href: `#${new URLSearchParams({ item: items[item].id })}` }, [items[item].id]);
  link.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    visit(item);
  });
  return link;
}
