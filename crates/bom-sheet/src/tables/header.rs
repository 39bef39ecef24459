//! Which rows are headers, and what they call each column.

use std::ops::Range;

use crate::{
    cells::Row,
    numbers::is_numeric,
    titles::{has_numbers, header_strength, is_figure},
    vocabulary::{self, Fit, Meaning, Role, key, known_meanings},
};

/// Titles and notes above a header take fewer rows than this.
const LONGEST_PREAMBLE: usize = 50;

/// No row, one, or two of which the upper names groups of columns.
#[derive(Clone)]
pub(crate) struct Header<'a> {
    pub(crate) rows: &'a [Row],
    titles: Vec<Title<'a>>,
}

#[derive(Clone, Default)]
struct Title<'a> {
    own: &'a str,
    group: &'a str,
    meanings: Vec<Meaning>,
}

impl<'a> Title<'a> {
    fn new(group: &'a str, own: &'a str) -> Self {
        if own.is_empty() || own == group || group.is_empty() {
            let own = if own.is_empty() { group } else { own };
            return Self { own, group: "", meanings: vocabulary::meanings(own) };
        }
        // `Price` above `Unit` is a unit price, and `Quantity` above `Small` a quantity.
        let together = [format!("{group} {own}"), format!("{own} {group}")];
        let inherited = || {
            let meanings =
                vocabulary::meanings(group).into_iter().map(|meaning| Meaning { is_whole: false, ..meaning });
            meanings.filter(|meaning| meaning.fit > Fit::Likely || meaning.role == Role::Price).collect()
        };
        // A shop's name beneath `SKU` or `In stock` only says whose that is, and any name does beneath `MOQ`. A column
        // that is for whichever shop was chosen goes first.
        let of_group = vocabulary::meanings(group);
        let is_of_terms = of_group.iter().any(|meaning| matches!(meaning.role, Role::MinOrder | Role::Sku | Role::Url));
        let is_a_shop =
            bom_core::identity::shop_in(own).is_some() || is_of_terms && vocabulary::meanings(own).is_empty();
        if is_a_shop && !of_group.is_empty() {
            let weakened = |meaning: Meaning| Meaning { fit: meaning.fit.min(Fit::Mentioned), ..meaning };
            let meanings: Vec<_> = inherited();
            return Self { own, group, meanings: meanings.into_iter().map(weakened).collect() };
        }
        let readings = together.iter().map(|text| known_meanings(text)).chain([vocabulary::meanings(own)]);
        let meanings = readings.into_iter().find(|meanings| !meanings.is_empty()).unwrap_or_else(inherited);
        Self { own, group, meanings }
    }
}

impl<'a> Header<'a> {
    pub(super) fn new(rows: &'a [Row], body: &[Row]) -> Self {
        let width = rows.iter().chain(body).map(|row| row.cells.len()).max().unwrap_or(0);
        let (upper, lower) = (rows.first().filter(|_| rows.len() > 1), rows.last());
        let mut group = "";
        let title = |column| {
            let (above, own) = (upper.map_or("", |row| row.text(column)), lower.map_or("", |row| row.text(column)));
            group = if above.is_empty() && !own.is_empty() { group } else { above };
            let title = Title::new(group, own);
            // A title that fills both rows names no group.
            group = title.group;
            title
        };
        Self { rows, titles: (0..width).map(title).collect() }
    }

    pub(crate) fn width(&self) -> usize {
        self.titles.len()
    }

    /// What it says above a column, which may be nothing.
    pub(crate) fn text(&self, column: usize) -> &'a str {
        self.titles.get(column).map_or("", |title| title.own)
    }

    /// What the upper of two rows says above a column.
    pub(crate) fn group(&self, column: usize) -> Option<&'a str> {
        self.titles.get(column).map(|title| title.group).filter(|group| !group.is_empty())
    }

    /// The text above a column, or else its number.
    pub(crate) fn title(&self, column: usize) -> String {
        let repeats = || self.titles.iter().filter(|title| title.own == self.text(column)).count() > 1;
        match (self.text(column), self.group(column)) {
            ("", _) => (column + 1).to_string(),
            (own, Some(group)) if repeats() => format!("{group} {own}"),
            (own, _) => own.into(),
        }
    }

    /// How `--column` names a column: by its text, or by its number where the text would find another.
    pub(crate) fn handle(&self, column: usize) -> String {
        let title = self.title(column);
        if self.find(&title) == Some(column) && title != crate::options::NONE {
            title
        } else {
            (column + 1).to_string()
        }
    }

    /// The column that `--column` names: by its number, or else by its text.
    pub(crate) fn find(&self, wanted: &str) -> Option<usize> {
        let by_number = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let titles = || self.titles.iter();
        let by_text = || titles().position(|title| !wanted.is_empty() && title.own == wanted);
        let wanted = key(wanted);
        let loosely = |title: &Title| key(title.own) == wanted || key(title.group) + &key(title.own) == wanted;
        let by_key = || titles().position(loosely).filter(|_| !wanted.is_empty());
        by_number.filter(|&column| column < self.width()).or_else(by_text).or_else(by_key)
    }

    pub(crate) fn meanings(&self, column: usize) -> &[Meaning] {
        self.titles.get(column).map_or(&[], |title| &title.meanings)
    }

    pub(crate) fn meaning(&self, column: usize, role: Role) -> Option<Meaning> {
        self.meanings(column).iter().copied().find(|meaning| meaning.role == role)
    }

    /// The column whose text speaks most strongly for a role.
    pub(crate) fn likeliest(&self, role: Role) -> Option<usize> {
        let strength = |column| Some((self.meaning(column, role)?.strength(), std::cmp::Reverse(column)));
        (0..self.width()).filter_map(strength).max().map(|(_, column)| column.0)
    }

    /// Where each table starts, if the same titles for a name and a quantity stand here several times.
    pub(super) fn repeats(&self) -> Vec<usize> {
        let like = |column: usize| {
            (0..self.width()).filter(|&other| self.text(other) == self.text(column)).collect::<Vec<_>>()
        };
        let Some(quantities) = self.likeliest(Role::Quantity).map(like) else { return Vec::new() };
        let naming = Role::NAMING.into_iter().filter_map(|role| self.likeliest(role)).min();
        let names = naming.map(like).unwrap_or_default();
        let (Some(name), true) = (naming, names.len() == quantities.len()) else { return Vec::new() };
        let first = (0..name.min(quantities[0])).find(|&column| !self.text(column).is_empty());
        let starts = like(first.unwrap_or(name.min(quantities[0])));
        let holds_both = |at: usize| starts.get(at + 1).is_none_or(|&next| names[at].max(quantities[at]) < next);
        if starts.len() == names.len() && (0..starts.len()).all(holds_both) { starts } else { Vec::new() }
    }

    pub(super) fn narrowed(&self, columns: Range<usize>) -> Self {
        let kept = |column: usize| if column < columns.start { Title::default() } else { self.titles[column].clone() };
        Self { rows: self.rows, titles: (0..columns.end).map(kept).collect() }
    }
}

/// The row most like a header, where none names a quantity.
pub(super) fn likeliest(rows: &[Row]) -> Option<usize> {
    let candidates = || (0..rows.len().min(LONGEST_PREAMBLE)).filter(|&at| rows[at].filled().count() > 1);
    let merit = |&at: &usize| {
        let known = rows[at].filled().filter(|text| !known_meanings(text).is_empty()).count();
        (known, rows[at].filled().count())
    };
    let is_mostly_text = |&at: &usize| {
        at == 0 || 2 * rows[at].cells.iter().filter(|cell| is_figure(cell)).count() < rows[at].filled().count()
    };
    let first_numbers = candidates().find(|&at| has_numbers(&rows[at]));
    let is_early = |at: usize| first_numbers.is_none_or(|first| at <= first);
    let by_words = candidates()
        .filter(is_mostly_text)
        .rev()
        .max_by_key(merit)
        .filter(|&at| merit(&at).0 > usize::from(!is_early(at) || at > 0 && has_numbers(&rows[at])));
    // In a language that we do not know: the words just above the first numbers.
    let by_place = || {
        let first = first_numbers?;
        let above = candidates().rfind(|&at| at < first)?;
        let is_headed = |column: usize| !is_numeric(&rows[first].cells[column]) || !rows[above].text(column).is_empty();
        let is_data = rows[above]
            .filled()
            .any(|text| crate::designators::listed(text).is_some() || crate::counted_names::has_certain_count(text));
        ((0..rows[first].cells.len()).all(is_headed) && !is_data).then_some(above)
    };
    let by_format =
        || rows.first().filter(|row| row.origin == crate::cells::Origin::TableStart && !has_numbers(row)).map(|_| 0);
    // Beneath a document's own header, one known word in a row is chance.
    let marked = by_format().filter(|&first| candidates().next() == Some(first));
    by_words.filter(|at| merit(at).0 > 1 || marked.is_none()).or(marked).or_else(by_place).or_else(by_format)
}

/// The rows of the header that was found at `at`, within `free`.
pub(super) fn extent(rows: &[Row], at: usize, free: Range<usize>) -> Range<usize> {
    let is_words = |row: &Row| !has_numbers(row) && row.filled().count() > 1;
    let starts_beneath = |lower: &Row| {
        let first = rows[at].cells.iter().position(|cell| !cell.text.is_empty()).unwrap_or(0);
        let fills_a_gap =
            (first..lower.cells.len()).any(|column| rows[at].text(column).is_empty() && !lower.text(column).is_empty());
        // A title that is merged over its columns may be repeated in each when it is saved as text.
        let is_repeated = |column: usize| rows[at].filled().filter(|text| *text == rows[at].text(column)).count() > 1;
        let tells_repeats_apart =
            (0..lower.cells.len()).all(|column| lower.text(column).is_empty() || is_repeated(column));
        lower.text(first).is_empty() && (fills_a_gap || tells_repeats_apart)
    };
    let continues = |lower: &&Row| {
        let is_merged = lower.cells.iter().any(|cell| cell.is_merged_down);
        is_words(lower)
            && !lower.follows_gap
            && (is_merged || header_strength(lower).is_some() || starts_beneath(lower))
    };
    if rows[..free.end].get(at + 1).filter(continues).is_some() {
        return at..at + 2;
    }
    let names_groups = |upper: &Row| {
        let is_merged = rows[at].cells.iter().any(|cell| cell.is_merged_down);
        let is_sparse = upper.filled().count() < rows[at].filled().count() && upper.cells.len() <= rows[at].cells.len();
        // `Author | Ann` is a label and its value, which stand side by side.
        let filled: Vec<_> = (0..upper.cells.len()).filter(|&column| !upper.text(column).is_empty()).collect();
        let is_spread = filled.windows(2).any(|pair| pair[1] - pair[0] > 1);
        is_words(upper) && (is_merged || is_sparse && is_spread && !upper.filled().any(|text| text.ends_with(':')))
    };
    if at > free.start && !rows[at].follows_gap && names_groups(&rows[at - 1]) { at - 1..at + 1 } else { at..at + 1 }
}
