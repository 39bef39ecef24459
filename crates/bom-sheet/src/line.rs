//! A row, and what has been found out about it so far.

use std::borrow::Cow;

use bom_core::{
    Code, Measure, Quantity, Span,
    text::{join, quoted},
};

use crate::{
    advice::Fault,
    cells::{Cell, Row, meaningful},
    columns::Layout,
    numbers::Written,
    price::Price,
    vocabulary::Role,
};

/// What becomes of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Header,
    Part,
    Assembly,
    Heading,
    Total,
    /// Shipping, tax or a discount.
    Charge,
    Note,
    NotFitted,
    /// It could be a part, and is not counted.
    Uncounted,
}

impl Kind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Header => "header",
            Self::Part => "part",
            Self::Assembly => "assembly",
            Self::Heading => "heading",
            Self::Total => "total",
            Self::Charge => "charge",
            Self::Note => "note",
            Self::NotFitted => "not-fitted",
            Self::Uncounted => "uncounted",
        }
    }

    /// Whether it becomes an item.
    pub(crate) fn is_counted(self) -> bool {
        matches!(self, Self::Part | Self::Assembly)
    }
}

/// The reasons that several steps give.
pub(crate) mod reasons {
    pub(crate) const TITLE_OR_NOTE: &str = "a title or a note";
    pub(crate) const PRICE_OF_ROW: &str = "its price is for the whole row";
    pub(crate) const NOT_FITTED: &str = "not fitted";
    pub(crate) const NO_QUANTITY: &str = "no quantity";
    pub(crate) const QUANTITY_ZERO: &str = "quantity 0";
    pub(crate) const UNREADABLE_QUANTITY: &str = "its quantity cannot be read";
}

#[derive(Clone)]
pub(crate) struct Line<'a> {
    pub(crate) layout: &'a Layout<'a>,
    /// Nothing for an assembly that rows name without its having a row.
    pub(crate) row: Option<&'a Row>,
    pub(crate) kind: Kind,
    /// Why it is of that kind.
    pub(crate) reason: &'static str,
    pub(crate) name: Cow<'a, str>,
    /// The heading that it stands under.
    pub(crate) section: Option<&'a str>,
    /// The position of the line that contains it.
    pub(crate) parent: Option<usize>,
    /// In a list, the `2` of an item `Quantity: 2` beneath it.
    pub(crate) quantity_beneath: Option<&'a str>,
    /// The pieces in one parent.
    pub(crate) count: Option<Quantity>,
    /// The size of each piece.
    pub(crate) size: Option<Box<Measure>>,
    /// The pieces in the whole machine.
    pub(crate) total_count: Quantity,
    pub(crate) price: Option<Box<Price>>,
}

impl<'a> Line<'a> {
    pub(crate) fn new(layout: &'a Layout<'a>, row: Option<&'a Row>, name: impl Into<Cow<'a, str>>) -> Self {
        let (kind, reason) = if row.is_some() { (Kind::Part, "") } else { (Kind::Heading, "") };
        Self {
            layout,
            row,
            kind,
            reason,
            name: name.into(),
            section: None,
            parent: None,
            quantity_beneath: None,
            count: None,
            size: None,
            total_count: Quantity::ZERO,
            price: None,
        }
    }

    pub(crate) fn set(&mut self, kind: Kind, reason: &'static str) {
        self.kind = kind;
        self.reason = reason;
    }

    pub(crate) fn cell_at(&self, column: usize) -> Option<&'a Cell> {
        self.row?.cells.get(column)
    }

    /// Its text in a column. What stands for "nothing" is empty, and so is a cell without a value.
    pub(crate) fn text_at(&self, column: usize) -> &'a str {
        self.cell_at(column).filter(|cell| cell.flaw.is_none()).map_or("", |cell| meaningful(&cell.text))
    }

    /// Its cell in a role, if that says something.
    pub(crate) fn cell(&self, role: Role) -> Option<&'a Cell> {
        self.cell_at(self.layout.column(role)?).filter(|cell| !meaningful(&cell.text).is_empty())
    }

    pub(crate) fn text(&self, role: Role) -> &'a str {
        self.layout.column(role).map_or("", |column| self.text_at(column))
    }

    /// The one number in a column, whatever stands around it.
    pub(crate) fn number_at(&self, column: usize) -> Option<Quantity> {
        let written = Written::split(self.cell_at(column).filter(|cell| cell.flaw.is_none())?)?;
        let is_plain = !written.before.ends_with('-') && !written.after.contains(|c: char| c.is_ascii_digit());
        written.value(self.layout.decimal_mark).ok().filter(|_| is_plain)
    }

    /// The one number in a role, if it is above 0.
    pub(crate) fn number(&self, role: Role) -> Option<Quantity> {
        self.number_at(self.layout.column(role)?).filter(|&number| number > Quantity::ZERO)
    }

    /// Its designators on both sides of a board.
    pub(crate) fn designators(&self) -> Cow<'a, str> {
        match (self.text(Role::Designators), self.layout.further_designators.map_or("", |column| self.text_at(column)))
        {
            (only, "") | ("", only) => only.into(),
            (top, bottom) => format!("{top}, {bottom}").into(),
        }
    }

    /// One piece's share of its price.
    pub(crate) fn price_of_one_piece(&self) -> Option<Quantity> {
        let price = self.price.as_ref()?;
        price.packs(self.size.as_deref(), Quantity::ONE)?.times(price.amount).ok()
    }

    /// Where its name stands.
    pub(crate) fn name_column(&self) -> Option<usize> {
        let is_filled = |&column: &usize| {
            self.cell_at(column).is_some_and(|cell| {
                !meaningful(&cell.text).trim_matches([',', ';', ' ']).is_empty() && cell.text != "NA"
            })
        };
        // What is not on the board gets its name among the designators, and a remark such as `link` for a footprint.
        let in_words = self.layout.column(Role::Designators).filter(|&column| {
            let text = self.text_at(column);
            text.contains(' ') && text.contains(char::is_lowercase) && !text.contains(',')
        });
        let found = self.layout.naming.iter().copied().find(is_filled)?;
        Some(in_words.filter(|_| self.layout.role(found).is_none() && !self.layout.table.is_list()).unwrap_or(found))
    }

    pub(crate) fn is_above_header(&self) -> bool {
        self.row
            .zip(self.layout.table.header.rows.first())
            .is_some_and(|(row, header)| row.range.start < header.range.start)
    }

    pub(crate) fn span(&self) -> Span {
        self.row.map_or_else(|| self.layout.table.span(), |row| self.layout.table.page.row_span(row))
    }

    /// A fault at one of its cells, or else at its name.
    pub(crate) fn fault(&self, code: &'static Code, column: Option<usize>, problem: &str, help: &str) -> Fault {
        let (page, column) = (self.layout.table.page, column.or_else(|| self.name_column()).unwrap_or(0));
        let fault = match self.row {
            Some(row) => code.says(format!("{}: {problem}", page.place(row, column))).at(&page.span(row, column)),
            None => code.says(problem).at(&self.span()),
        };
        fault.with_help(help).into()
    }
}

/// The names of some lines, for one message about them all.
pub(crate) fn names(lines: &[&Line]) -> String {
    /// `bom inspect` shows the rest.
    const SHOWN: usize = 8;
    let more = (lines.len() > SHOWN).then(|| format!("{} more", lines.len() - SHOWN));
    join(lines.iter().take(SHOWN).map(|line| quoted(&line.name)).chain(more), "and")
}
