// Makes the choices and adds up the parts, in the same steps as `bom list`.

import { items } from "./data.js";
import { fraction, plus, times, ZERO } from "./fraction.js";

/** @import { Picks } from "./data.js" */
/** @import { Fraction } from "./fraction.js" */
/** @import { Rules } from "./rules.js" */

/**
 * @typedef {object} Machine
 * @property {Picks} taken
 * @property {Uint8Array} held
 * @property {number[]} choices Those that it reaches, in written order.
 * @property {number[]} open
 * @property {string} [fault] Why there is no machine.
 */

/** @type {(root: number, picks: Picks, rules: Rules) => Machine} */
export const resolve = (root, picks, rules) => {
  /** @type {Machine} */
  const machine = { taken: new Map(), held: new Uint8Array(items.length), choices: [], open: [] };
  try {
    if (rules.isSolvable(rules.facts(picks))) settle(machine, root, picks, rules);
    else machine.fault = "No machine obeys the rules with these picks.";
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    machine.fault = `${error.message} Use “bom list”.`;
  }
  return machine;
};

/** @type {(machine: Machine, root: number, picks: Picks, rules: Rules) => void} */
const settle = ({ taken, held, choices, open }, root, picks, rules) => {
  const facts = rules.facts(picks);
  /** @type {(number | null)[]} */
  const pending = [root];
  /** @param {number} choice */
  const unpicked = (choice) => {
    const { lines } = items[choice];
    const possible = [...lines.keys()].filter((at) => rules.allows(choice, at, facts));
    return possible.length === 1 ? possible[0] : possible.find((at) => lines[at].tags?.includes("default"));
  };
  /** @param {number} choice */
  const decide = (choice) => {
    const at = picks.get(choice) ?? unpicked(choice);
    if (at === undefined) return false;
    const literal = rules.literal(choice, at);
    if (literal) facts.push(literal);
    taken.set(choice, at);
    pending.push(items[choice].lines[at].to);
    return true;
  };
  for (;;) {
    for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
      if (item === null || held[item]) continue;
      held[item] = 1;
      if (items[item].choice) {
        choices.push(item);
        if (!decide(item)) open.push(item);
      } else {
        for (const line of items[item].lines.toReversed()) pending.push(line.to);
      }
    }
    // A later default can leave an earlier choice only one possibility.
    const decided = open.findIndex(decide);
    if (decided < 0) return;
    open.splice(decided, 1);
  }
};

/** @typedef {Map<number, { count: Fraction, amount?: Fraction }>} Totals */

/** @type {(root: number, units: Fraction, machine: Machine) => Totals} */
export const totalsOf = (root, units, { taken }) => {
  /** @type {Totals} */
  const totals = new Map();
  /** @type {(item: number, pieces: Fraction, size?: string) => void} */
  const add = (item, pieces, size) => {
    const total = totals.get(item) ?? { count: ZERO };
    total.count = plus(total.count, pieces);
    if (size) total.amount = plus(total.amount ?? ZERO, times(pieces, fraction(size)));
    totals.set(item, total);
  };
  add(root, units, items[root].amount);
  items.forEach((item, position) => {
    const count = totals.get(position)?.count;
    if (!count) return;
    item.lines.forEach((line, at) => {
      const isFitted = !item.choice || taken.get(position) === at;
      if (isFitted && line.to !== null) add(line.to, times(count, fraction(line.count)), line.amount);
    });
  });
  return totals;
};
