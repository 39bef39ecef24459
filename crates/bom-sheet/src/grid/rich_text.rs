//! Text of which parts may be struck through.

use compact_str::CompactString;

use crate::cells::{Cell, leading_spaces};

#[derive(Default)]
pub(super) struct RichText {
    text: CompactString,
    /// Where each run starts, and whether it is struck. `None`, like text before the first run, follows the cell.
    runs: Vec<(usize, Option<bool>)>,
}

impl RichText {
    pub(super) fn as_str(&self) -> &str {
        &self.text
    }

    pub(super) fn push(&mut self, text: &str, is_struck: Option<bool>) {
        if self.runs.last().and_then(|&(_, last)| last) != is_struck {
            self.runs.push((self.text.len(), is_struck));
        }
        self.text.push_str(text);
    }

    /// Struck text beside other text has been corrected, as in `~~2~~ 3`, and is dropped.
    pub(super) fn cell(&self, is_cell_struck: bool) -> Cell {
        if self.runs.is_empty() {
            return Cell { is_struck: is_cell_struck, ..Cell::new(&self.text) };
        }
        let starts = std::iter::once((0, None)).chain(self.runs.iter().copied());
        let ends = self.runs.iter().map(|&(start, _)| start).chain([self.text.len()]);
        let standing = starts.zip(ends).filter(|((_, is_struck), _)| !is_struck.unwrap_or(is_cell_struck));
        let cell = Cell::new(&standing.map(|((start, _), end)| &self.text[start..end]).collect::<String>());
        if cell.text.is_empty() {
            let whole = Cell::new(&self.text);
            return Cell { is_struck: !whole.text.is_empty(), ..whole };
        }
        Cell { indent: leading_spaces(&self.text), ..cell }
    }
}
