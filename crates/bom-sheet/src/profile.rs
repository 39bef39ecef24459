//! What the cells of each column look like, whatever its header says.

use crate::{
    cells::{Cell, Row, meaningful},
    designators, money,
    numbers::{self, Written, is_numeric},
    tables::Table,
};

/// A column is judged by this many of its filled cells. More would only take longer.
pub(crate) const SAMPLE: usize = 2000;

/// How many of a column's cells are of each sort.
#[derive(Clone, Copy, Default)]
pub(crate) struct Profile {
    pub(crate) filled: usize,
    /// Perhaps with a unit or a currency.
    pub(crate) numbers: usize,
    /// Whole numbers and nothing else.
    pub(crate) whole: usize,
    pub(crate) money: usize,
    /// Such as `3-5`.
    pub(crate) ranges: usize,
    /// Only digits, points and commas, as in `1.2.3`.
    pub(crate) digits: usize,
    pub(crate) links: usize,
    /// What could be a name.
    pub(crate) words: usize,
    pub(crate) designators: usize,
    /// Whether it only numbers the rows, perhaps as an outline.
    pub(crate) is_numbering: bool,
    /// Whether it numbers rows that have been sorted since.
    pub(crate) is_shuffled_numbering: bool,
}

impl Table<'_> {
    /// The rows that are more than a heading.
    pub(crate) fn full_rows(&self) -> impl Iterator<Item = &Row> + Clone {
        let has_one_column = self.width() == 1;
        self.rows.iter().filter(move |row| has_one_column || row.filled().nth(1).is_some())
    }

    /// The filled cells of a column, in the rows that are more than a heading.
    pub(crate) fn cells(&self, column: usize) -> impl Iterator<Item = &Cell> + Clone {
        let cells = self.full_rows().filter_map(move |row| row.cells.get(column));
        cells.filter(|cell| !meaningful(&cell.text).is_empty() && cell.flaw.is_none())
    }
}

impl Profile {
    pub(crate) fn of(table: &Table, column: usize) -> Self {
        let cells: Vec<_> = table.cells(column).take(SAMPLE).collect();
        let count = |test: fn(&Cell) -> bool| cells.iter().filter(|cell| test(cell)).count();
        let mut profile = Self {
            filled: cells.len(),
            numbers: count(is_numeric),
            ranges: count(|cell| numbers::range(cell).is_some()),
            whole: count(is_whole),
            money: count(is_money),
            digits: count(|cell| cell.text.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte))),
            links: count(|cell| cell.text.contains("://")),
            words: count(is_words),
            designators: count(|cell| designators::listed(&cell.text).is_some()),
            ..Self::default()
        };
        if profile.is_mostly(profile.digits) {
            profile.is_numbering = rises_in_steps(&cells);
            profile.is_shuffled_numbering = is_shuffled_run(table, column);
        }
        profile
    }

    pub(crate) fn is_mostly(&self, count: usize) -> bool {
        2 * count > self.filled
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.filled == 0
    }

    /// Whether it could hold prices or sums.
    pub(crate) fn is_figures(&self) -> bool {
        self.is_mostly(self.numbers.max(self.money))
    }

    /// Whether it could count pieces.
    pub(crate) fn is_counts(&self) -> bool {
        self.is_mostly(self.whole) && !self.is_numbering
    }
}

/// `0402` is a size of component.
fn is_whole(cell: &Cell) -> bool {
    cell.text.parse::<u32>().is_ok() && !(cell.text.len() == 4 && cell.text.starts_with('0'))
}

/// Whether a cell is a number with a currency, and perhaps a few words on what it is for.
fn is_money(cell: &Cell) -> bool {
    let is_sum = |written: Written| {
        let after = written.after.split(['/', '(', ' ']).next().unwrap_or_default();
        let is_currency = |text: &str| text.chars().count() <= 5 && money::currency_in(text).is_some();
        is_currency(written.before) || written.before.len() < 2 && is_currency(after)
    };
    // `RM0546` is a code, and no ringgit.
    let is_code = |written: &Written| written.before.ends_with(char::is_alphabetic) && written.has_leading_zero();
    Written::split(cell).filter(|written| !is_code(written)).is_some_and(is_sum)
}

fn is_words(cell: &Cell) -> bool {
    /// Longer than any quantity or price, so a name even if it is all digits.
    const LONG: usize = 12;
    let is_text = !cell.is_number && cell.text.contains(char::is_alphabetic) && !is_money(cell);
    !cell.text.starts_with("http") && (is_text || cell.text.len() > LONG && !cell.is_number)
}

/// Item numbers go up by one, or by ten to leave room, and may have gaps and sub-items.
fn rises_in_steps(cells: &[&Cell]) -> bool {
    const LONGEST_ITEM_NUMBER: usize = 5;
    let firsts: Vec<_> =
        cells.iter().filter_map(|cell| cell.text.split(['.', ',']).next()?.parse::<u32>().ok()).collect();
    let steps = firsts.windows(2).filter(|pair| pair[0] < pair[1] && pair[1] - pair[0] <= 10).count();
    let sub_items = cells.iter().filter(|cell| cell.text.contains(['.', ','])).count();
    // `0010` numbers a row, and `0000041` a part.
    if cells.first().is_some_and(|cell| cell.text.starts_with('0') && cell.text.len() > LONGEST_ITEM_NUMBER) {
        return false;
    }
    let starts_low = firsts.first().is_some_and(|&first| first <= 10 || firsts.len() > 2 && first < 500);
    starts_low && 4 * (steps + sub_items + 1) >= 3 * firsts.len()
}

fn is_shuffled_run(table: &Table, column: usize) -> bool {
    let plain =
        |cell: &Cell| cell.text.parse::<usize>().ok().filter(|_| cell.text == "0" || !cell.text.starts_with('0'));
    let mut numbers: Vec<_> = table.cells(column).filter_map(plain).collect();
    numbers.sort_unstable();
    numbers.len() > 1 && numbers[0] < 2 && numbers.windows(2).all(|pair| pair[1] - pair[0] == 1)
}
