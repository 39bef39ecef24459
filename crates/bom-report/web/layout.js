// Places a graph in columns, parents to the left. Arcs that skip columns on their way to one node share a lane.

/** @typedef {{ column: number, y: number, height: number, left: Slot[], right: Slot[] }} Slot */

const LANE_HEIGHT = 8;
const MOST_LANE_SLOTS = 5000;

/** @type {(height: number, column?: number) => Slot} */
export const newSlot = (height, column = 0) => ({ column, y: 0, height, left: [], right: [] });

/** @type {(left: Slot, right: Slot) => void} */
const connect = (left, right) => {
  left.right.push(right);
  right.left.push(left);
};

/**
 * An arc is a parent, a child and the fewest columns between them. None may leave a node before all that enter it.
 * Gives, for each arc, the slots that it passes.
 * @param {Slot} root
 * @param {[Slot, Slot, number][]} arcs
 */
export function arrange(root, arcs) {
  for (const [parent, child, span] of arcs) child.column = Math.max(child.column, parent.column + span);
  /** @type {Map<Slot, Slot[]>} */
  const lanes = new Map();
  let room = MOST_LANE_SLOTS;
  const routes = arcs.map(([parent, child]) => {
    const [skipped, lane] = [child.column - parent.column - 1, lanes.get(child) ?? [child]];
    lanes.set(child, lane);
    for (; lane.length <= skipped && room > skipped; room--) {
      lane.push(newSlot(LANE_HEIGHT, child.column - lane.length));
      connect(lane[lane.length - 1], lane[lane.length - 2]);
    }
    const onward = lane.length > skipped ? lane.slice(0, skipped + 1).reverse() : [child];
    connect(parent, onward[0]);
    return [parent, ...onward];
  });

  /** @type {Slot[][]} */
  const columns = [];
  const [pending, seen] = [[root], new Set()];
  for (let slot = pending.pop(); slot; slot = pending.pop()) {
    if (seen.has(slot)) continue;
    seen.add(slot);
    columns[slot.column] ??= [];
    columns[slot.column].push(slot);
    pending.push(...slot.right.toReversed());
  }
  for (const column of columns) spread(column);
  for (let sweep = 0; sweep < 6; sweep++) {
    for (const column of columns.slice(1)) follow(column, "left");
    for (const column of columns.toReversed().slice(1)) follow(column, "right");
  }
  return routes;
}

/** @type {(column: Slot[], side: "left" | "right") => void} Moves slots to the middle of their neighbours. */
const follow = (column, side) => {
  for (const slot of column) {
    if (slot[side].length > 0) slot.y = slot[side].reduce((sum, other) => sum + other.y, 0) / slot[side].length;
  }
  spread(column.sort((a, b) => a.y - b.y));
};

/** @param {Slot[]} column Slots that overlap move apart as one block, about their middle. */
function spread(column) {
  /** @type {{ sum: number, count: number }[]} */
  const blocks = [];
  let top = 0;
  for (const slot of column) {
    const block = { sum: slot.y - top - slot.height / 2, count: 1 };
    slot.y = top + slot.height / 2;
    top += slot.height;
    for (let above = blocks.at(-1); above && above.sum / above.count > block.sum / block.count; above = blocks.at(-1)) {
      block.sum += above.sum;
      block.count += above.count;
      blocks.pop();
    }
    blocks.push(block);
  }
  let at = 0;
  for (const { sum, count } of blocks) for (const end = at + count; at < end; at++) column[at].y += sum / count;
}
