// Builds elements from nodes and plain text only, so that nothing in the data can become markup.

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, string | number | undefined>} Attributes */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function furnish(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  return refill(element, children);
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Child[]} children
 */
export function refill(element, children) {
  element.replaceChildren();
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, children = []) {
  return furnish(document.createElement(tag), attributes, children);
}

/** @type {(tag: keyof SVGElementTagNameMap, attributes: Attributes, children?: Child[]) => SVGElement} */
export const svg = (tag, attributes, children = []) =>
  furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} id */
export const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const field = (id) => /** @type {HTMLInputElement} */ (element(id));

/** @param {Record<string, unknown>} flags */
export const classes = (flags) =>
  Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");

/** @param {Child} text */
export const muted = (text) => text && html("span", { class: "muted" }, [text]);

/** @type {(count: number, noun: string, plural?: string) => string} */
export const counted = (count, noun, plural = `${noun}s`) => `${count} ${count === 1 ? noun : plural}`;

/** @type {(label: string, action: () => void, attributes?: Attributes) => HTMLButtonElement} */
export const button = (label, action, attributes = {}) => {
  const made = html("button", { type: "button", ...attributes }, [label]);
  made.addEventListener("click", action);
  return made;
};

const SHOWN_AT_FIRST = 300;

/**
 * Fills `parent` with the first entries, and gives a button that adds the rest.
 * @template T
 * @param {Element} parent
 * @param {T[]} entries
 * @param {(entry: T) => Node} draw
 */
export function fillLazily(parent, entries, draw) {
  refill(parent, entries.slice(0, SHOWN_AT_FIRST).map(draw));
  if (entries.length <= SHOWN_AT_FIRST) return null;
  const showRest = () => {
    for (const entry of entries.slice(SHOWN_AT_FIRST)) parent.append(draw(entry));
    more.remove();
  };
  const more = button(`Show all ${entries.length}`, showRest, { class: "more" });
  return more;
}

/**
 * @template T
 * @typedef {{ title?: string, isNumber?: boolean, cell: (row: T) => Child | Child[] }} Column
 */

/**
 * A table without the columns that would be empty.
 * @template T
 * @param {T[]} rows
 * @param {Column<T>[]} columns
 */
export function table(rows, columns) {
  const shown = columns.filter((column) => rows.some((row) => column.cell(row)));
  /** @param {Column<T>} column */
  const style = (column) => ({ class: column.isNumber ? "number" : undefined });
  const titles = shown.map((column) => html("th", style(column), [column.title]));
  /** @param {T} row */
  const cells = (row) => shown.map((column) => html("td", style(column), [column.cell(row)].flat()));
  const body = html("tbody");
  const more = fillLazily(body, rows, (row) => html("tr", {}, cells(row)));
  const head = shown.some((column) => column.title) && html("thead", {}, [html("tr", {}, titles)]);
  return html("div", {}, [html("table", {}, [head, body]), more]);
}
