//! What the words of a row say of its kind.

use bom_core::Quantity;

use super::has_number_of_pieces;
use crate::{
    cells::Origin,
    columns::Layout,
    line::{Kind, Line},
    money,
    numbers::{Written, is_numeric},
    vocabulary::{Role, folded, words},
};

/// The name of a part, or the label of a total or charge, has no more words than this. More make a sentence.
const MOST_WORDS: usize = 8;

/// The quantities so far, which the row of a total may repeat.
#[derive(Default)]
pub(super) struct Sums {
    of_table: Quantity,
    /// Since the last heading or total.
    of_section: Quantity,
    rows: usize,
}

impl Sums {
    pub(super) fn add(&mut self, line: &Line) {
        match (line.kind, line.number(Role::Quantity)) {
            (Kind::Heading | Kind::Total, _) => self.of_section = Quantity::ZERO,
            (Kind::Part, Some(number)) => {
                self.of_table = self.of_table.plus(number).unwrap_or(self.of_table);
                self.of_section = self.of_section.plus(number).unwrap_or(self.of_section);
                self.rows += 1;
            }
            _ => {}
        }
    }

    fn is_repeated_by(&self, line: &Line) -> bool {
        self.rows > 1
            && line.number(Role::Quantity).is_some_and(|number| [self.of_table, self.of_section].contains(&number))
    }
}

/// The texts of a row that could say what it is, with their columns.
fn texts<'a>(line: &Line<'a>) -> impl Iterator<Item = (usize, &'a str)> {
    let cells = line.row.into_iter().flat_map(|row| row.cells.iter().enumerate());
    let is_text = |cell: &crate::cells::Cell| {
        cell.text.contains(char::is_alphabetic) && !is_numeric(cell) && !cell.is_merged_down && cell.flaw.is_none()
    };
    cells.filter(move |(_, cell)| is_text(cell)).map(|(column, cell)| (column, cell.text.as_str()))
}

/// The name of a row that has a number of pieces; of another, any of its texts.
fn labels<'l>(line: &'l Line) -> Vec<&'l str> {
    let own = line.name_column().filter(|&column| line.layout.role(column).is_some() && has_number_of_pieces(line));
    if own.is_some() { vec![&line.name] } else { texts(line).map(|(_, text)| text).take(2).collect() }
}

fn has_source(line: &Line) -> bool {
    [Role::Mpn, Role::Sku, Role::Url].into_iter().any(|role| {
        line.text(role).contains(|c: char| c.is_ascii_digit() || c == '/')
            && !words::TOTAL.any(&folded(line.text(role)))
            && line.cell(role).is_some_and(|cell| !is_numeric(cell))
    })
}

pub(super) fn is_total(line: &Line, sums: &Sums) -> bool {
    if line.name.is_empty() && line.text(Role::Position).is_empty() && sums.is_repeated_by(line) {
        return true;
    }
    if line.name.is_empty() && money::currency_in(line.text(Role::Quantity)).is_some() {
        return true;
    }
    if line.layout.table.is_list() {
        return folded(&line.name).first().is_some_and(|word| words::TOTAL.has(word));
    }
    let first = line.row.and_then(|row| row.filled().next()).unwrap_or_default();
    if words::TOTAL.is(first)
        && (line.layout.role(0).is_none_or(|role| matches!(role, Role::Position | Role::Designators))
            || sums.is_repeated_by(line))
        && line.text_at(0) == first
    {
        return true;
    }
    let before_quantity = line.layout.column(Role::Quantity).and_then(|column| column.checked_sub(1));
    let label = before_quantity.map_or("", |column| line.text_at(column));
    if label.ends_with(':') && words::PRICE.any(&folded(label)) {
        return true;
    }
    is_labelled_as_total(line, sums) && !is_part_beside_total(line)
}

fn is_labelled_as_total(line: &Line, sums: &Sums) -> bool {
    let is_sum_of_money = line.cell(Role::Quantity).is_none()
        && line.cell(Role::Price).or(line.cell(Role::LineTotal)).is_some_and(is_numeric);
    if is_sum_of_money && words::PRICE.is(&line.name) {
        return true;
    }
    labels(line).iter().enumerate().any(|(at, label)| {
        let words = folded(label);
        if !words::TOTAL.any(&words) && !words.iter().any(|word| word.ends_with("summe")) {
            return false;
        }
        let is_only_that = words
            .iter()
            .all(|word| words::TOTAL.has(word) || words::TOTALLED.has(word) || money::is_currency_word(word));
        let has_money_for_pieces = money::currency_in(line.text(Role::Quantity)).is_some();
        let has_no_pieces = (!has_number_of_pieces(line) || has_money_for_pieces)
            && crate::designators::listed(line.text(Role::Designators)).is_none();
        let has_figure =
            line.row.is_some_and(|row| row.filled().any(|text| text.contains(|c: char| c.is_ascii_digit())));
        let is_free_standing = has_no_pieces
            && has_figure
            && !has_source(line)
            && (at == 0 || is_only_that)
            && !super::is_quantified_by_name(line);
        // No part is called a subtotal, though some sheets give each row a quantity of 1.
        let is_subtotal = at == 0
            && words.iter().any(|word| word == "subtotal")
            && line.number(Role::Quantity) == Some(Quantity::ONE);
        is_only_that && at == 0
            || is_free_standing
            || is_subtotal
            || at == 0 && (label.ends_with(':') || sums.is_repeated_by(line))
    })
}

/// Whether a row has its name and price, and only then the label of a total that stands beside the table.
fn is_part_beside_total(line: &Line) -> bool {
    let Some(price) = line.layout.column(Role::Price).filter(|_| line.number(Role::Price).is_some()) else {
        return false;
    };
    let is_label = |text: &str| words::TOTAL.any(&folded(text));
    !line.name.is_empty()
        && !is_label(&line.name)
        && texts(line).find(|(_, text)| is_label(text)).is_some_and(|(column, _)| column > price)
}

/// A total above the header of a sheet's first table, with its label beside it or above it.
pub(super) fn total_above_header<'a>(layout: &'a Layout<'a>) -> Option<Line<'a>> {
    let table = &layout.table;
    let is_first =
        table.preamble.first().zip(table.page.rows.first()).is_some_and(|(own, first)| std::ptr::eq(own, first));
    let column = layout.column(Role::LineTotal).or(layout.column(Role::Price)).filter(|_| is_first)?;
    let is_label = |text: &str| words::TOTAL.any(&folded(text));
    let is_total = |&at: &usize| {
        let row = &table.preamble[at];
        let beside = row.cells.iter().take(column).map(|cell| cell.text.as_str()).rfind(|text| !text.is_empty());
        let above = at.checked_sub(1).map(|above| table.preamble[above].text(column));
        row.cells.get(column).is_some_and(is_numeric) && beside.or(above).is_some_and(is_label)
    };
    let is_labelled_sum = |row: &&crate::cells::Row| {
        let label = row.filled().next().unwrap_or_default();
        row.filled().count() == 2
            && is_label(label)
            && words::PRICE.any(&folded(label))
            && row.cells.iter().any(is_numeric)
    };
    let row = (0..table.preamble.len())
        .find(is_total)
        .map(|at| &table.preamble[at])
        .or_else(|| table.preamble.iter().find(is_labelled_sum))?;
    Some(Line { kind: Kind::Total, reason: "a total", ..Line::new(layout, Some(row), "") })
}

/// In a document, a line such as `Total: $48` right beneath a table with prices.
pub(super) fn total_in_prose<'a>(layout: &'a Layout<'a>) -> Option<Line<'a>> {
    let (rows, last) = (&layout.table.page.rows, layout.table.rows.last()?);
    let row = rows.get(rows.partition_point(|row| row.range.start <= last.range.start))?;
    let is_priced = layout.has(Role::Price) || layout.has(Role::LineTotal);
    let written = Written::split(row.cells.first()?).filter(|_| is_priced && row.origin == Origin::Prose)?;
    let label = folded(row.text(0).split_once(": ").map_or(written.before, |(label, _)| label));
    let is_total = words::TOTAL.any(&label) && label.len() <= MOST_WORDS && !words::CHARGE.any(&folded(row.text(0)));
    (is_total && money::currency_in(row.text(0)).is_some()).then(|| Line {
        kind: Kind::Total,
        reason: "a total",
        ..Line::new(layout, Some(row), "")
    })
}

pub(super) fn is_charge(line: &Line) -> bool {
    let among_designators = Some(line.text(Role::Designators)).filter(|text| text.contains(char::is_lowercase));
    labels(line).first().copied().into_iter().chain(among_designators).any(|label| names_a_charge(label, line))
}

fn names_a_charge(label: &str, line: &Line) -> bool {
    let words = folded(label);
    let is_charge_word = |word: &str| {
        words::CHARGE.has(word) && (word != "vat" || label.contains("VAT")) && (word != "port" || words[0] == "frais")
    };
    // `Shipping + import VAT and brokerage (estimated)`.
    let is_several = words.iter().filter(|word| is_charge_word(word)).count() > 1 && words::CARRIAGE.any(&words[..2]);
    if is_several
        && !words::INCLUDED.any(&words)
        && !words::TOTAL.any(&words)
        && line.number(Role::Quantity) <= Some(Quantity::ONE)
    {
        return true;
    }
    if !words.iter().any(|word| is_charge_word(word)) || words.len() > MOST_WORDS || words::TOTAL.any(&words[..1]) {
        return false;
    }
    let is_shop = |word: &str| {
        bom_core::identity::shop_in(word).is_some() || folded(line.text(Role::Supplier)).iter().any(|shop| shop == word)
    };
    let stands_beside =
        |word: &str| words::OF_A_CHARGE.has(word) || word.bytes().all(|byte| byte.is_ascii_digit()) || is_shop(word);
    let is_only_that = words.iter().all(|word| is_charge_word(word) || stands_beside(word));
    let is_remark = words::INCLUDED.any(&words) || words::TOTAL.any(&words) || label.contains('+');
    // `PCB shipping` and `Shipping from China` are charges, and `Shipping box` is a part.
    let is_carriage = words.iter().enumerate().any(|(at, word)| {
        words::CARRIAGE.has(word)
            && words
                .get(at + 1)
                .is_none_or(|next| stands_beside(next) || ["from", "to", "for"].contains(&next.as_str()))
    });
    let names_its_shop = label.split_once([':', '(', '-', '–']).is_some_and(|(start, _)| {
        words::CARRIAGE.is(start) && (start.ends_with(' ') || label[start.len()..].starts_with([':', '(']))
    });
    let is_carriage = is_carriage || names_its_shop;
    let pieces = line.number(Role::Quantity);
    is_only_that || !is_remark && is_carriage && pieces.is_none_or(|pieces| pieces == Quantity::ONE)
}

/// In a text file, a sentence after `#`, whose commas have put some of its words among the quantities.
pub(super) fn is_comment(line: &Line) -> bool {
    let Some(row) = line.row.filter(|row| row.text(0).starts_with("# ")) else { return false };
    let has_words_for_pieces = line.text(Role::Quantity).contains(char::is_alphabetic) && !has_number_of_pieces(line);
    let words = row.filled().flat_map(|text| text.split(' ')).count();
    line.layout.table.page.separator.is_some() && has_words_for_pieces && words > MOST_WORDS
}

/// Whether a row is a label and its value, such as `Drawn by: | A. N.`, beneath the table.
pub(super) fn is_labelled_value(line: &Line) -> bool {
    let mut filled = line.row.into_iter().flat_map(|row| row.filled());
    let is_label = filled.next().is_some_and(|first| first.ends_with(':') || first.starts_with(['*', '†']));
    let is_sourced =
        [Role::Price, Role::Supplier, Role::Mpn, Role::Sku].into_iter().any(|role| line.cell(role).is_some());
    is_label && filled.count() < 2 && !is_sourced
}

/// Whether a row after a gap is a name, and then a sentence where parts have a link or a number.
pub(super) fn is_explained_heading(line: &Line) -> bool {
    let Some(row) = line.row.filter(|row| row.follows_gap && row.filled().count() == 2) else { return false };
    let is_sentence = |role| line.text(role).split(' ').count() > MOST_WORDS;
    row.filled().next() == Some(&line.name)
        && [Role::Url, Role::Price, Role::Mpn, Role::Sku].into_iter().any(is_sentence)
}

/// Whether a row starts with a label, or has words where a table has designators and a sentence where it has numbers.
pub(super) fn is_footnote(line: &Line) -> bool {
    let is_labelled = line.row.and_then(|row| row.filled().next()).is_some_and(|first| first.ends_with([':', '：']));
    let is_wide = line.row.is_some_and(|row| row.cells.iter().any(|cell| cell.columns_merged > 2));
    let is_labelled = is_labelled || is_wide;
    let designators = line.text(Role::Designators);
    let is_prose = designators.contains(char::is_lowercase) && designators.contains([' ', '.']);
    let is_a_sum = line
        .name_column()
        .and_then(|column| line.cell_at(column))
        .is_some_and(|cell| is_numeric(cell) && money::currency_in(&cell.text).is_some());
    // `Notes` and `Price for 10`, as at the foot of Altium's templates.
    let is_caption =
        words::REMARKS.is(&line.name) || folded(&line.name).first().is_some_and(|word| words::PRICE.has(word));
    is_labelled || is_prose || is_a_sum || is_caption || line.text(Role::Quantity).split(' ').count() > MOST_WORDS
}

/// A sentence after a `*`, which may run on over the rows beneath it.
pub(super) fn starts_a_footnote(line: &Line) -> bool {
    /// `* Spring, 20 mm` is a part with a mark.
    const FEWEST_WORDS: usize = 6;
    line.row.is_some_and(|row| {
        let first = row.filled().next().unwrap_or_default();
        first.starts_with('*') && first.split(' ').count() >= FEWEST_WORDS && !row.cells.iter().any(is_numeric)
    })
}

/// `Also needed:`, above names without quantities.
pub(super) fn announces_more(line: &Line) -> bool {
    let label = folded(&line.name);
    line.name.ends_with(':') && words::FURTHER.any(&label) && !words::REMARKS.any(&label) && !words::TOTAL.any(&label)
}

pub(super) fn stands_as_name(line: &Line) -> bool {
    line.name_column().is_some_and(|column| {
        let is_headed_as_names = line.layout.table.header.meaning(column, Role::Name).is_some();
        let is_main = (line.layout.naming.first() == Some(&column) || is_headed_as_names)
            && line.layout.role(column) != Some(Role::Designators);
        is_main && line.cell_at(column).is_some_and(|cell| cell.columns_merged == 0)
    })
}

/// Whether the only text of a row stands, and is written, as the name of a part would be.
pub(super) fn looks_like_a_part(line: &Line) -> bool {
    let name = &*line.name;
    let is_sentence = name.split(' ').count() > MOST_WORDS || name.ends_with(['.', '!', '。']);
    let is_marked_up = name.ends_with(':')
        || name.contains(": ")
        || name.starts_with(['*', '-', '=', '(', '['])
        || name.starts_with("# ")
        || name.starts_with("##");
    let is_shouted = !name.contains(|c: char| c.is_lowercase() || c.is_ascii_digit())
        && name.contains(char::is_uppercase)
        && name.len() > 4;
    let is_bold = line.layout.table.page.is_document && line.span().text().contains("**");
    stands_as_name(line) && !is_sentence && !is_marked_up && !is_shouted && !is_bold
}

/// Whether a name holds something like `M3`, `4x40`, `10mm` or `9V`.
pub(super) fn has_a_size(name: &str) -> bool {
    let is_size = |word: &str| {
        let digits = word.bytes().filter(u8::is_ascii_digit).count();
        let is_rating = word.starts_with(|c: char| c.is_ascii_digit()) && word.ends_with(['V', 'A', 'W']);
        let is_measure = word.starts_with(['M', '#']) || word.ends_with("mm") || word.contains('x');
        digits > 0 && (is_measure || is_rating || digits > 2)
    };
    name.split(' ').any(is_size)
}

/// A row of a text and a line total heads the rows that add up to it, or closes them, or else lacks its quantity.
pub(super) fn kind_of_sum(lines: &[Line], at: usize) -> Kind {
    let stated = lines[at].number(Role::LineTotal).unwrap_or_default().to_f64();
    let is_item = |line: &&Line| !matches!(line.kind, Kind::Heading | Kind::Total);
    let figure = |line: &Line| line.number(Role::LineTotal).map_or(0.0, Quantity::to_f64);
    let is_stated = |sum: f64| (sum - stated).abs() < 0.01 + stated * 1e-3;
    if is_stated(lines[at + 1..].iter().take_while(is_item).map(figure).sum()) {
        Kind::Heading
    } else if is_stated(lines[..at].iter().rev().take_while(is_item).map(figure).sum())
        || !lines[at + 1..].iter().any(|line| line.kind == Kind::Part)
            && is_stated(lines[..at].iter().filter(is_item).map(figure).sum())
    {
        Kind::Total
    } else {
        Kind::Uncounted
    }
}
