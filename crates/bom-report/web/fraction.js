// Exact numbers, so that the page's totals are those of `bom list`.

/** @typedef {readonly [bigint, bigint]} Fraction The numerator and the positive denominator, in lowest terms. */

/** @type {Fraction} */
export const ZERO = [0n, 1n];
/** @type {Fraction} */
export const ONE = [1n, 1n];

/** @type {(above: bigint, below: bigint) => Fraction} */
const reduced = (above, below) => {
  if (below === 1n) return [above, below];
  let divisor = below;
  for (let rest = above < 0n ? -above : above; rest > 0n;) {
    const remainder = divisor % rest;
    divisor = rest;
    rest = remainder;
  }
  return [above / divisor, below / divisor];
};

/** @type {(a: Fraction, b: Fraction) => Fraction} */
export const plus = (a, b) => (a === ZERO ? b : reduced(a[0] * b[1] + b[0] * a[1], a[1] * b[1]));

/** @type {(a: Fraction) => Fraction} */
export const negated = (a) => [-a[0], a[1]];

/** @type {(a: Fraction, b: Fraction) => Fraction} */
export const minus = (a, b) => plus(a, negated(b));

/** @type {(a: Fraction, b: Fraction) => Fraction} */
export const times = (a, b) => (b === ONE ? a : a === ONE ? b : reduced(a[0] * b[0], a[1] * b[1]));

/** @type {(a: Fraction, b: Fraction) => Fraction} The divisor must not be zero. */
export const over = (a, b) => (b[0] < 0n ? over(negated(a), negated(b)) : reduced(a[0] * b[1], a[1] * b[0]));

/** @type {(numbers: Fraction[]) => Fraction} */
export const sum = (numbers) => numbers.reduce(plus, ZERO);

/** @type {(a: Fraction, b: Fraction) => number} Negative, zero or positive, as for sorting. */
export const compare = (a, b) => {
  const left = a[0] * b[1];
  const right = b[0] * a[1];
  return left < right ? -1 : left > right ? 1 : 0;
};

/** @type {(a: Fraction, b: Fraction) => Fraction} */
export const least = (a, b) => (compare(a, b) <= 0 ? a : b);

/** @type {(a: Fraction, b: Fraction) => Fraction} */
export const greatest = (a, b) => (compare(a, b) >= 0 ? a : b);

/** @type {(a: Fraction) => boolean} */
export const isPositive = (a) => a[0] > 0n;

/** @type {(a: Fraction) => Fraction} */
export const floor = ([above, below]) => [above / below - (above % below < 0n ? 1n : 0n), 1n];

/** @type {(a: Fraction) => Fraction} */
export const ceil = (a) => negated(floor(negated(a)));

/** @type {(a: Fraction, b: Fraction) => Fraction} How many of `b` it takes to reach `a`. Both must be positive. */
export const wholeTimes = (a, b) => [(a[0] * b[1] - 1n) / (a[1] * b[0]) + 1n, 1n];

/** @type {(a: Fraction, places?: number) => Fraction} Halves go away from zero. */
export const rounded = ([above, below], places = 0) => {
  const scale = 10n ** BigInt(places);
  return reduced((2n * above * scale + (above < 0n ? -below : below)) / (2n * below), scale);
};

/** @type {(part: Fraction, whole: Fraction) => number} For drawing only. */
export const percentOf = (part, whole) =>
  isPositive(whole) ? Number((10_000n * part[0] * whole[1]) / (part[1] * whole[0])) / 100 : 0;

/** @param {string} text */
export const isNumber = (text) => /^-?(?=\.?\d)\d{0,36}(\.\d{0,36})?(\/[1-9]\d{0,35})?$/.test(text);

/** @param {string} text */
export const isPositiveNumber = (text) => isNumber(text) && isPositive(fraction(text));

/** The data holds its numbers as text, and each change reads them again. @type {Map<string, Fraction>} */
const parsed = new Map([["1", ONE]]);

/** @param {string} text Such as `12`, `-0.35` or `1/12`. */
export function fraction(text) {
  let number = parsed.get(text);
  if (!number) {
    const [above = "", below = "1"] = text.split("/");
    const [whole = "", decimals = ""] = above.split(".");
    number = reduced(BigInt(whole + decimals), BigInt(below) * 10n ** BigInt(decimals.length));
    parsed.set(text, number);
  }
  return number;
}

/** @type {(number: Fraction) => string} A decimal where one is exact, and otherwise a fraction. */
export function exactly([above, below]) {
  if (below === 1n) return String(above);
  if (above < 0n) return `-${exactly([-above, below])}`;
  const places = below.toString(2).length - 1;
  const scaled = above * 10n ** BigInt(places);
  if (scaled % below !== 0n) return `${above}/${below}`;
  const digits = String(scaled / below).padStart(places + 1, "0");
  return `${digits.slice(0, -places)}.${digits.slice(-places).replace(/0+$/, "")}`;
}

/** @type {(number: Fraction) => string} For people: a fraction that is not a plain one is rounded, and says so. */
export function written(number) {
  const [text, [above, below]] = [exactly(number), number];
  const size = above < 0n ? -above : above;
  if (!text.includes("/") || (size < below && below < 100n)) return text;
  return `≈${exactly(rounded(number, size * 10n >= below ? 4 : 15))}`;
}
