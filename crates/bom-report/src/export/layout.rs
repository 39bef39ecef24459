//! Places a graph in columns, parents to the left, in time that grows with its size and not with its depth.
//!
//! All the arcs that skip columns on their way to one node share a lane, so a common screw adds one line to the picture.

/// Past this many slots for lanes, arcs run straight through whatever is in their way.
const MOST_LANE_SLOTS: usize = 200_000;
const LANE_HEIGHT: f64 = 10.0;
const SWEEPS: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Slot {
    pub(super) column: usize,
    pub(super) y: f64,
    height: f64,
    left: Vec<usize>,
    pub(super) right: Vec<usize>,
}

pub(super) struct Layout {
    /// The nodes, and then the slots of the lanes.
    pub(super) slots: Vec<Slot>,
    /// For each arc, the slot where it joins its child or its child's lane.
    pub(super) ends: Vec<usize>,
}

/// An arc is a parent, a child and the fewest columns between them. None leaves a node before all that enter it.
pub(super) fn arrange(heights: impl Iterator<Item = f64>, arcs: &[(usize, usize, usize)]) -> Layout {
    let mut slots: Vec<_> = heights.map(|height| Slot { height, ..Slot::default() }).collect();
    let nodes = slots.len();
    for &(parent, child, span) in arcs {
        slots[child].column = slots[child].column.max(slots[parent].column + span);
    }
    let link = |slots: &mut [Slot], left: usize, right: usize| {
        slots[left].right.push(right);
        slots[right].left.push(left);
    };
    let mut lanes: Vec<_> = (0..nodes).map(|node| vec![node]).collect();
    let join = |&(parent, child, _): &(usize, usize, usize)| {
        let (skipped, lane) = (slots[child].column - slots[parent].column - 1, &mut lanes[child]);
        while lane.len() <= skipped && slots.len() + skipped < nodes + MOST_LANE_SLOTS {
            let (next, added) = (lane[lane.len() - 1], slots.len());
            slots.push(Slot { column: slots[next].column - 1, height: LANE_HEIGHT, ..Slot::default() });
            link(&mut slots, added, next);
            lane.push(added);
        }
        let end = lane.get(skipped).copied().unwrap_or(child);
        link(&mut slots, parent, end);
        end
    };
    let ends = arcs.iter().map(join).collect();

    let mut columns = depth_first(&slots);
    columns.iter().for_each(|column| settle(&mut slots, column, vec![0.0; column.len()]));
    for _ in 0..SWEEPS {
        columns.iter_mut().skip(1).for_each(|column| follow(&mut slots, column, |slot| &slot.left));
        columns.iter_mut().rev().skip(1).for_each(|column| follow(&mut slots, column, |slot| &slot.right));
    }
    Layout { slots, ends }
}

/// The slots of each column, in the order in which a reader of the source meets them.
fn depth_first(slots: &[Slot]) -> Vec<Vec<usize>> {
    let mut columns = vec![Vec::new(); slots.iter().map(|slot| slot.column + 1).max().unwrap_or(0)];
    let mut pending: Vec<_> = (0..slots.len()).rev().filter(|&at| slots[at].left.is_empty()).collect();
    let mut seen = vec![false; slots.len()];
    while let Some(at) = pending.pop() {
        if !std::mem::replace(&mut seen[at], true) {
            columns[slots[at].column].push(at);
            pending.extend(slots[at].right.iter().rev());
        }
    }
    columns
}

/// Moves each slot of a column towards the middle of its neighbours on one side.
fn follow(slots: &mut [Slot], column: &mut [usize], side: fn(&Slot) -> &Vec<usize>) {
    let wish = |&at: &usize| match &side(&slots[at])[..] {
        [] => (slots[at].y, at),
        near => (near.iter().map(|&other| slots[other].y).sum::<f64>() / near.len() as f64, at),
    };
    let mut wishes: Vec<_> = column.iter().map(wish).collect();
    wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
    column.iter_mut().zip(&wishes).for_each(|(at, wish)| *at = wish.1);
    settle(slots, column, wishes.into_iter().map(|(y, _)| y).collect());
}

/// Puts slots as near their wishes as their order and heights allow: those that would overlap move as one block.
fn settle(slots: &mut [Slot], column: &[usize], wishes: Vec<f64>) {
    let (mut top, mut blocks) = (0.0, Vec::<(f64, usize)>::new());
    for (&at, wish) in column.iter().zip(wishes) {
        slots[at].y = top + slots[at].height / 2.0;
        top += slots[at].height;
        let (mut sum, mut count) = (wish - slots[at].y, 1);
        while let Some((above, more)) = blocks.pop_if(|(above, more)| *above / *more as f64 > sum / count as f64) {
            sum += above;
            count += more;
        }
        blocks.push((sum, count));
    }
    let shifts = blocks.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    column.iter().zip(shifts).for_each(|(&at, shift)| slots[at].y += shift);
}
