//! Cells that come with their positions, and merges that come after them, put together as rows.

use std::collections::BTreeMap;

use super::{MOST_CELLS, MOST_ROWS};
use crate::cells::{Cell, Row};

/// The file is past the limit on rows or on cells.
#[derive(Debug)]
pub(super) struct TooLarge;

/// How many more cells a file may have. A few bytes can repeat or merge cells by the billion.
pub(super) struct Room(u64);

/// So much text takes about the memory of one more cell.
const BYTES_IN_A_CELL: usize = 32;

impl Room {
    pub(super) fn new() -> Self {
        Self(MOST_CELLS)
    }

    pub(super) fn take_cells(&mut self, cells: usize) -> Result<(), TooLarge> {
        self.0 = self.0.checked_sub(cells as u64).ok_or(TooLarge)?;
        Ok(())
    }

    pub(super) fn take_text(&mut self, bytes: usize) -> Result<(), TooLarge> {
        self.take_cells(bytes / BYTES_IN_A_CELL)
    }

    pub(super) fn take_contents(&mut self, cell: &Cell) -> Result<(), TooLarge> {
        self.take_text(cell.text.len() + cell.link.as_ref().map_or(0, |link| link.len()))
    }
}

/// A row and a column, both from 0.
pub(super) type Position = (u32, u32);

/// A rectangle of cells, with its edges.
#[derive(Clone, Copy)]
pub(super) struct Area {
    top: u32,
    left: usize,
    bottom: u32,
    right: usize,
}

impl Area {
    pub(super) fn between(corner: Position, opposite: Position) -> Self {
        Self {
            top: corner.0.min(opposite.0),
            left: corner.1.min(opposite.1) as usize,
            bottom: corner.0.max(opposite.0),
            right: corner.1.max(opposite.1) as usize,
        }
    }

    pub(super) fn spanning((top, left): Position, rows: u32, columns: u32) -> Self {
        let last = |first: u32, count: u32| first.saturating_add(count.saturating_sub(1));
        Self::between((top, left), (last(top, rows), last(left, columns)))
    }
}

/// A sheet or a table while it is read.
#[derive(Default)]
pub(super) struct Layout {
    rows: BTreeMap<u32, Row>,
    merges: Vec<Area>,
    links: Vec<(Area, String)>,
    /// Of the row that was last written to. The next is likely to need as many cells.
    usual_width: usize,
}

impl Layout {
    pub(super) fn row(&mut self, number: u32) -> Result<&mut Row, TooLarge> {
        if number >= MOST_ROWS {
            return Err(TooLarge);
        }
        Ok(self.rows.entry(number).or_default())
    }

    pub(super) fn put(&mut self, (row, column): Position, cell: Cell, room: &mut Room) -> Result<(), TooLarge> {
        if cell.text.is_empty() {
            return Ok(());
        }
        let usual_width = self.usual_width;
        let cells = &mut self.row(row)?.cells;
        if cells.is_empty() {
            cells.reserve_exact(usual_width);
        }
        place(cells, column as usize, cell, room)?;
        self.usual_width = cells.len();
        Ok(())
    }

    pub(super) fn merge(&mut self, area: Area) {
        if area.top < area.bottom || area.left < area.right {
            self.merges.push(area);
        }
    }

    pub(super) fn link(&mut self, area: Area, address: String) {
        self.links.push((area, address));
    }

    /// The rows that are not blank, each with its number.
    pub(super) fn finish(mut self, room: &mut Room) -> Result<Vec<(u32, Row)>, TooLarge> {
        self.rows.retain(|_, row| !row.cells.is_empty());
        for (area, address) in std::mem::take(&mut self.links) {
            self.apply_link(area, &address, room)?;
        }
        // For each row where merged cells start, the lowest row that they reach.
        let mut reaches = BTreeMap::new();
        for area in std::mem::take(&mut self.merges) {
            if self.apply_merge(area, room)? {
                let reach = reaches.entry(area.top).or_insert(area.bottom);
                *reach = area.bottom.max(*reach);
            }
        }
        let mut rows = Vec::with_capacity(self.rows.len());
        let mut first_uncovered = 0;
        for (number, mut row) in self.rows {
            if row.cells.iter().any(|cell| !cell.text.is_empty() && !cell.is_merged_down) {
                row.follows_gap = number > first_uncovered;
                first_uncovered = first_uncovered.max(reaches.get(&number).unwrap_or(&number).saturating_add(1));
                rows.push((number, row));
            }
        }
        Ok(rows)
    }

    fn apply_link(&mut self, area: Area, address: &str, room: &mut Room) -> Result<(), TooLarge> {
        for (_, row) in self.rows.range_mut(area.top..=area.bottom) {
            let cells = within(&mut row.cells, area);
            room.take_cells(cells.len().max(1))?;
            for cell in cells.iter_mut().filter(|cell| !cell.text.is_empty()) {
                room.take_text(address.len())?;
                cell.link = Some(Box::new(address.into()));
            }
        }
        Ok(())
    }

    /// Whether there was anything to spread over the area.
    fn apply_merge(&mut self, area: Area, room: &mut Room) -> Result<bool, TooLarge> {
        let first = self.rows.get(&area.top).and_then(|row| row.cells.get(area.left));
        let first = first.filter(|cell| !cell.text.is_empty()).cloned();
        let columns_merged = (area.right - area.left).try_into().unwrap_or(u16::MAX);
        for (&number, row) in self.rows.range_mut(area.top..=area.bottom) {
            // A program may keep the values that a merge covers, but nobody sees them.
            let covered = within(&mut row.cells, area);
            room.take_cells(covered.len().max(1))?;
            covered.fill(Cell::default());
            if let Some(first) = &first {
                let cell = Cell { columns_merged, is_merged_down: number > area.top, ..first.clone() };
                place(&mut row.cells, area.left, cell, room)?;
            }
        }
        Ok(first.is_some())
    }
}

fn within(cells: &mut [Cell], area: Area) -> &mut [Cell] {
    let end = area.right.saturating_add(1).min(cells.len());
    &mut cells[area.left.min(end)..end]
}

fn place(cells: &mut Vec<Cell>, column: usize, cell: Cell, room: &mut Room) -> Result<(), TooLarge> {
    room.take_contents(&cell)?;
    if let Some(existing) = cells.get_mut(column) {
        *existing = cell;
    } else {
        room.take_cells((column - cells.len()).saturating_add(1))?;
        cells.resize_with(column, Cell::default);
        cells.push(cell);
    }
    Ok(())
}
