// Exact numbers, so that the page's totals are those of `bom list`.

/** @typedef {readonly [bigint, bigint]} Fraction The numerator and the positive denominator, in lowest terms. */

/** @type {Fraction} */
export const ZERO = [0n, 1n];

/** @type {(above: bigint, below: bigint) => Fraction} */
const reduced = (above, below) => {
  let [divisor, rest] = [below, above < 0n ? -above : above];
  while (rest > 0n) [divisor, rest] = [rest, divisor % rest];
  return [above / divisor, below / divisor];
};

/** @type {(a: Fraction, b: Fraction) => Fraction} */
export const plus = (a, b) => reduced(a[0] * b[1] + b[0] * a[1], a[1] * b[1]);

/** @type {(a: Fraction, b: Fraction) => Fraction} */
export const times = (a, b) => reduced(a[0] * b[0], a[1] * b[1]);

/** @param {string} text */
export const isPositiveNumber = (text) => /^(?=[\d.]*[1-9])\d{1,36}(\.\d{1,36}|\/[1-9]\d{0,35})?$/.test(text);

/** @param {string} text Such as `12`, `0.35` or `1/12`. */
export function fraction(text) {
  const [above = "", below = "1"] = text.split("/");
  const [whole = "", decimals = ""] = above.split(".");
  return reduced(BigInt(whole + decimals), BigInt(below) * 10n ** BigInt(decimals.length));
}

/** @type {(number: Fraction) => string} A decimal where one is exact, and otherwise a plain fraction or a rounding. */
export function written([above, below]) {
  const places = below.toString(2).length - 1;
  const scaled = above * 10n ** BigInt(places);
  if (scaled % below !== 0n) {
    if (above < below && below < 100n) return `${above}/${below}`;
    const scale = above * 10n >= below ? 10n ** 4n : 10n ** 15n;
    return `≈${written(reduced((2n * above * scale + below) / (2n * below), scale))}`;
  }
  if (places === 0) return String(above);
  const digits = String(scaled / below).padStart(places + 1, "0");
  return `${digits.slice(0, -places)}.${digits.slice(-places).replace(/0+$/, "")}`;
}
