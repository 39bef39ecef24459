// Decides whether Boolean clauses can all hold. A literal is a variable from 1, or its negative for "not".

/** @typedef {{ literals: number[], owner: object | null }} Clause */

export const TRUE = 1;
const MOST_BACKTRACKS = 200_000;

export class Solver {
  /** For each variable, all those that clauses tie it to. Groups are searched apart. @type {number[][]} */
  #groups = [[], []];
  /** @type {Map<number, Clause[]>} */
  #containing = new Map();
  /** @type {Clause[]} */
  #short = [];

  variable() {
    return this.#groups.push([this.#groups.length]) - 1;
  }

  /**
   * Demands one of `options`.
   * @param {number[]} options
   * @param {Clause["owner"]} owner
   */
  demand(options, owner = null) {
    if (options.includes(TRUE)) return;
    const clause = { literals: [...new Set(options)].filter((literal) => literal !== -TRUE), owner };
    if (clause.literals.length < 2) this.#short.push(clause);
    for (const literal of clause.literals) {
      if (!this.#containing.has(literal)) this.#containing.set(literal, []);
      this.#containing.get(literal)?.push(clause);
      const [small, large] = [this.#group(literal), this.#group(clause.literals[0])].sort(
        (a, b) => a.length - b.length,
      );
      for (const variable of small === large ? [] : small) {
        large.push(variable);
        this.#groups[variable] = large;
      }
    }
  }

  /** @param {number} literal */
  #group(literal) {
    return this.#groups[Math.abs(literal)];
  }

  /** @param {number[]} facts */
  isSolvable(facts) {
    const everyGroup = [...new Set(this.#groups)];
    const isVoid = this.#short.some((clause) => clause.literals.length === 0);
    return !isVoid && everyGroup.every((group) => this.#search(group, facts, null));
  }

  /**
   * Whether `literal` can hold beside `facts`, without the clauses of `ignored`.
   * @param {number} literal
   * @param {number[]} facts
   * @param {Clause["owner"]} ignored
   */
  allows(literal, facts, ignored = null) {
    return this.#search(this.#group(literal), [...facts, literal], ignored);
  }

  /**
   * @param {number[]} group
   * @param {number[]} facts
   * @param {Clause["owner"]} ignored
   */
  #search(group, facts, ignored) {
    /** @param {Clause} clause */
    const binds = (clause) => clause.owner === null || clause.owner !== ignored;
    /** @type {Set<number>} */
    const holds = new Set();
    /** @type {number[]} */
    const trail = [];
    /** @param {number[]} pending */
    const propagate = (pending) => {
      for (const literal of pending) {
        if (holds.has(-literal)) return false;
        if (holds.has(literal)) continue;
        holds.add(literal);
        trail.push(literal);
        for (const clause of this.#containing.get(-literal) ?? []) {
          const left = clause.literals.filter((other) => !holds.has(-other));
          if (left.length < 2 && binds(clause)) pending.push(left[0] ?? -literal);
        }
      }
      return true;
    };

    const given = [...this.#short.filter(binds).flatMap((clause) => clause.literals), ...facts];
    let isSound = propagate(given.filter((literal) => this.#group(literal) === group));
    group.sort((a, b) => a - b);
    /** @type {{ at: number, depth: number }[]} */
    const guesses = [];
    for (let at = 0, backtracks = 0; !isSound || at < group.length;) {
      if (isSound) {
        const variable = group[at++];
        if (holds.has(variable) || holds.has(-variable)) continue;
        guesses.push({ at: at - 1, depth: trail.length });
        isSound = propagate([variable]);
      } else {
        const guess = guesses.pop();
        if (!guess) return false;
        if (++backtracks > MOST_BACKTRACKS) throw new RangeError("These rules are too tangled for this page.");
        for (const literal of trail.splice(guess.depth)) holds.delete(literal);
        at = guess.at;
        isSound = propagate([-group[at]]);
      }
    }
    return true;
  }
}
