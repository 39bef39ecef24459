// One machine's rules, as clauses over the choices that they depend on.

import { data, items, parents, reach } from "./data.js";
import { Solver, TRUE } from "./solver.js";

/** @import { Picks } from "./data.js" */

export class Rules {
  #solver = new Solver();
  /** The variable of each alternative of each choice that matters. @type {Map<number, number[]>} */
  #options = new Map();
  #binding;

  /** @param {number} root */
  constructor(root) {
    const via = reach(root);
    /** @param {number | null} item */
    const isWithin = (item) => item !== null && via[item] >= 0;
    // What a sub-assembly requires from outside itself is for the whole machine to supply.
    const isMachine = !items[root].used;
    this.#binding = data.rules.filter(
      (rule) => isWithin(rule.subject) && (isWithin(rule.object) || (isMachine && rule.requires)),
    );

    const matters = new Set(this.#binding.flatMap((rule) => [rule.subject, rule.object]).filter(isWithin));
    for (const item of matters) for (const parent of parents[item ?? root].filter(isWithin)) matters.add(parent);

    /** @type {Map<number | null, number[]>} */
    const causes = new Map([[root, [TRUE]]]);
    /** @type {Map<number | null, number>} */
    const held = new Map();
    items.forEach((item, position) => {
      if (!matters.has(position)) return;
      const own = this.#anyOf(causes.get(position) ?? []);
      held.set(position, own);
      const options = item.choice ? this.#oneOf(own, item.lines.length) : null;
      if (options) this.#options.set(position, options);
      item.lines.forEach(({ to }, at) => {
        if (!causes.has(to)) causes.set(to, []);
        causes.get(to)?.push(options ? options[at] : own);
      });
    });
    for (const rule of this.#binding) {
      const [subject, object] = [rule.subject, rule.object].map((item) => held.get(item) ?? -TRUE);
      this.#solver.demand([-subject, rule.requires ? object : -object], rule);
    }
  }

  /**
   * @param {number} whole
   * @param {number[]} parts
   */
  #equate(whole, parts) {
    for (const part of parts) this.#solver.demand([-part, whole]);
    this.#solver.demand([-whole, ...parts]);
    return whole;
  }

  /** @param {number[]} causes */
  #anyOf(causes) {
    return causes.includes(TRUE) ? TRUE : this.#equate(this.#solver.variable(), causes);
  }

  /**
   * @param {number} choice
   * @param {number} count
   */
  #oneOf(choice, count) {
    const options = Array.from({ length: count }, () => this.#solver.variable());
    this.#equate(choice, options);
    let earlier = options[0];
    for (const option of options.slice(1)) {
      this.#solver.demand([-earlier, -option]);
      earlier = this.#anyOf([earlier, option]);
    }
    return options;
  }

  /**
   * What picks rule out. They bind only a machine that reaches their choice.
   * @param {Picks} picks
   * @param {number} [except]
   */
  facts(picks, except) {
    const rejected = (/** @type {[number, number]} */ [choice, picked]) =>
      choice === except ? [] : (this.#options.get(choice) ?? []).filter((_, at) => at !== picked);
    return [...picks].flatMap(rejected).map((option) => -option);
  }

  /** @type {(choice: number, at: number) => number | undefined} */
  literal = (choice, at) => this.#options.get(choice)?.[at];

  /** @param {number[]} facts */
  isSolvable(facts) {
    return this.#solver.isSolvable(facts);
  }

  /** @type {(choice: number, at: number, facts: number[]) => boolean} */
  allows = (choice, at, facts) => {
    const literal = this.literal(choice, at);
    return literal === undefined || this.#solver.allows(literal, facts);
  };

  /** @type {(choice: number, at: number, picks: Picks) => string | null} Why the other picks forbid an alternative. */
  objection = (choice, at, picks) => {
    const literal = this.literal(choice, at);
    if (literal === undefined) return null;
    const facts = this.facts(picks, choice);
    if (this.#solver.allows(literal, facts)) return null;
    const culprits = this.#binding.slice(0, 200).filter((rule) => this.#solver.allows(literal, facts, rule));
    return culprits.map((rule) => rule.text).join("; ") || "the rules and the other picks forbid it";
  };
}
