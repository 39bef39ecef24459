//! Decides what each column of a table is for: by a flag, by its header and contents, and by the table's arithmetic.

mod arithmetic;
mod attributes;
mod by_contents;
mod by_header;
mod counting;
pub(crate) mod structure;

use bom_core::text::{join, quoted};

pub(crate) use self::attributes::{Attribute, MOST_ATTRIBUTES};
use crate::{
    Options,
    advice::{Fault, Flag},
    codes, money, numbers,
    options::NONE,
    profile::Profile,
    tables::Table,
    vocabulary::{Fit, Role, folded},
};

/// A table, and what its columns are for.
pub(crate) struct Layout<'a> {
    pub(crate) table: Table<'a>,
    pub(crate) profiles: Vec<Profile>,
    by_role: [Option<usize>; Role::ALL.len()],
    by_column: Vec<Option<(Role, Evidence)>>,
    pub(crate) counting: Counting,
    /// Where a row's name comes from, the best first.
    pub(crate) naming: Vec<usize>,
    /// The columns that each hold the quantities of one model, the chosen one included.
    pub(crate) models: Vec<usize>,
    /// A column that, times the quantity, gives another, and of which nothing else is known.
    pub(crate) unexplained_factor: Option<usize>,
    /// Columns that the table's arithmetic accounts for, though they have no role.
    pub(crate) derived: Vec<usize>,
    /// The column that the line totals are for, if that is not the quantity.
    pub(crate) bought: Option<usize>,
    /// Whether the quantities are of packs, whose size is in its own column.
    pub(crate) counts_packs: bool,
    /// Whether the line totals show that the prices are for packs, whatever their header says.
    pub(crate) prices_packs: bool,
    /// Other shops' prices, for the rows that have none in the chosen column.
    pub(crate) fallback_prices: Vec<usize>,
    /// The column of designators for the other side of a board.
    pub(crate) further_designators: Option<usize>,
    pub(crate) is_price_list: bool,
    /// A price list's columns of prices, each with the least quantity that it is for.
    pub(crate) breaks: Vec<(usize, bom_core::Quantity)>,
    /// Columns of shipping, tax and the like.
    pub(crate) charges: Vec<usize>,
    pub(crate) attributes: Vec<Attribute>,
    /// The first column that is not kept because there are too many.
    pub(crate) first_surplus: Option<usize>,
    pub(crate) decimal_mark: Option<char>,
    /// What the column of amounts shows itself.
    pub(crate) decimal_mark_of_amounts: Option<char>,
    pub(crate) has_several_currencies: bool,
    /// Why its rows cannot be read.
    pub(crate) refusal: Option<Fault>,
}

/// Why a column has its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Evidence {
    Flag,
    Header(Fit),
    /// One column is the product of two others.
    Product,
    Contents,
    /// No other column could have the role.
    Guess,
}

/// Where the quantities of a table come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Counting {
    Column(usize),
    Designators,
    /// `4x Castor`. A name without a count is one piece.
    InNames,
    OneEach,
    Unknown,
}

impl<'a> Layout<'a> {
    pub(crate) fn of(table: Table<'a>, options: &Options) -> Self {
        let mut layout = Self {
            profiles: (0..table.width()).map(|column| Profile::of(&table, column)).collect(),
            by_role: Default::default(),
            by_column: vec![None; table.width()],
            table,
            counting: Counting::Unknown,
            naming: Vec::new(),
            models: Vec::new(),
            unexplained_factor: None,
            derived: Vec::new(),
            bought: None,
            fallback_prices: Vec::new(),
            prices_packs: false,
            counts_packs: false,
            further_designators: None,
            is_price_list: options.is_price_list,
            breaks: Vec::new(),
            charges: Vec::new(),
            attributes: Vec::new(),
            first_surplus: None,
            decimal_mark: None,
            decimal_mark_of_amounts: None,
            has_several_currencies: false,
            refusal: None,
        };
        layout.follow_flags(options);
        if options.is_price_list && options.given(Role::Price).is_none() {
            layout.breaks = by_header::break_columns(&layout);
        }
        by_header::assign(&mut layout, options);
        arithmetic::refine(&mut layout, options);
        by_header::release_converted_totals(&mut layout);
        by_contents::assign(&mut layout, options);
        layout.further_designators = by_header::other_side(&layout);
        if options.given(Role::Price).is_none() && !options.is_price_list {
            layout.fallback_prices = by_header::other_shops_prices(&layout);
        }
        layout.find_names();
        counting::settle(&mut layout, options);
        layout.counts_packs = counting::counts_packs(&layout);
        let is_charge = |&column: &usize| {
            layout.profiles[column].is_figures()
                && layout.words(column).first().is_some_and(|word| crate::vocabulary::words::CHARGE.has(word))
        };
        layout.charges = layout.unused().filter(is_charge).collect();
        (layout.attributes, layout.first_surplus) = attributes::of(&layout);
        layout.decimal_mark = options.decimal_mark.or_else(|| layout.evident_decimal_mark());
        layout.decimal_mark_of_amounts =
            layout.column(Role::Amount).and_then(|column| numbers::decimal_mark(layout.table.cells(column)));
        layout.has_several_currencies = layout.shows_several_currencies();
        layout
    }

    pub(crate) fn column(&self, role: Role) -> Option<usize> {
        self.by_role[role as usize]
    }

    pub(crate) fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    pub(crate) fn role(&self, column: usize) -> Option<Role> {
        self.assignment(column).map(|(role, _)| role)
    }

    pub(crate) fn assignment(&self, column: usize) -> Option<(Role, Evidence)> {
        *self.by_column.get(column)?
    }

    pub(crate) fn is_given(&self, role: Role) -> bool {
        self.column(role).and_then(|column| self.assignment(column)) == Some((role, Evidence::Flag))
    }

    /// Whether nothing in it could be a quantity.
    pub(crate) fn has_no_counts(&self) -> bool {
        self.counting == Counting::Unknown && counting::count_columns(self).is_empty()
    }

    /// The columns that have cells and no role.
    pub(crate) fn unused(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.table.width()).filter(|&column| {
            self.role(column).is_none()
                && !self.profiles[column].is_blank()
                && self.breaks.iter().all(|&(own, _)| own != column)
        })
    }

    pub(crate) fn title(&self, column: usize) -> String {
        self.table.header.title(column)
    }

    /// The folded words above a column.
    pub(crate) fn words(&self, column: usize) -> Vec<compact_str::CompactString> {
        let header = &self.table.header;
        [header.group(column).unwrap_or_default(), header.text(column)].into_iter().flat_map(folded).collect()
    }

    /// The title of one model's quantities, without the word for quantity: `Large` for `Qty (Large)`.
    pub(crate) fn model_name(&self, column: usize) -> String {
        let title = self.title(column);
        let words = title
            .split([' ', '(', ')', '_'])
            .filter(|word| !word.is_empty() && !crate::vocabulary::words::QUANTITY.is(word));
        let name = words.collect::<Vec<_>>().join(" ");
        if name.is_empty() || self.table.header.meanings(column).is_empty() { title } else { name }
    }

    /// The flag that gives a role to a column.
    pub(crate) fn flag(&self, role: Role, column: usize) -> Flag {
        Flag::Column(role, self.table.header.handle(column))
    }

    fn assign(&mut self, role: Role, column: usize, evidence: Evidence) {
        self.release(role);
        if let Some(former) = self.role(column) {
            self.release(former);
        }
        self.by_role[role as usize] = Some(column);
        self.by_column[column] = Some((role, evidence));
    }

    fn release(&mut self, role: Role) {
        if let Some(column) = self.by_role[role as usize].take() {
            self.by_column[column] = None;
        }
    }

    /// A flag for a column that this table lacks may be for another table.
    fn follow_flags(&mut self, options: &Options) {
        for (role, wanted) in options.columns.iter().filter(|(_, wanted)| wanted != NONE) {
            let Some(column) = self.table.header.find(wanted) else { continue };
            // One column may both name and number the parts.
            self.by_role[*role as usize] = Some(column);
            self.by_column[column] = Some((*role, Evidence::Flag));
        }
    }

    /// A column such as `Category`, which says what a part is rather than where it goes.
    pub(crate) fn category(&self) -> Option<usize> {
        let is_category =
            |&column: &usize| self.assignment(column) == Some((Role::Assembly, Evidence::Header(Fit::Likely)));
        self.column(Role::Assembly).filter(is_category)
    }

    /// A category that is another on nearly every row, and so groups nothing.
    fn telling_category(&self) -> Option<usize> {
        /// A shorter list may have one part of each category.
        const FEWEST_ROWS: usize = 10;
        let column = self.category()?;
        let rows = || self.table.full_rows().take(crate::profile::SAMPLE);
        let distinct: foldhash::HashSet<_> = rows().map(|row| row.text(column)).collect();
        (distinct.len() >= FEWEST_ROWS && 10 * distinct.len() >= 9 * rows().count()).then_some(column)
    }

    fn find_names(&mut self) {
        let may_name = |&column: &usize| {
            let profile = &self.profiles[column];
            let is_shop_number = self.role(column) == Some(Role::Sku);
            (is_shop_number || self.role(column).is_none()) && profile.is_mostly(profile.words)
                || is_shop_number && self.is_price_list
        };
        // A board's `Value` may be empty where its `Comment` has the value.
        let comments = by_header::candidates(self, Role::Value).into_iter().map(|(column, _)| column);
        let comment = comments.filter(|_| self.has(Role::Designators)).find(|&column| self.role(column).is_none());
        let by_role =
            Role::NAMING.into_iter().flat_map(|role| [self.column(role), comment.filter(|_| role == Role::Value)]);
        let by_role = by_role.flatten();
        let mut by_contents: Vec<_> = (0..self.table.width()).filter(may_name).collect();
        // A category that is only written where it changes names no part.
        let rows = self.table.full_rows().take(crate::profile::SAMPLE).count();
        // Nor does a column that only says yes or no.
        let has_few_texts = |column| {
            let texts: foldhash::HashSet<_> =
                self.table.cells(column).take(crate::profile::SAMPLE).map(|cell| &cell.text).collect();
            texts.len() <= 2 && rows > 3 * texts.len()
        };
        by_contents.sort_by_cached_key(|&column| (has_few_texts(column), 2 * self.profiles[column].filled < rows));
        // People leave the corner above the names empty.
        let is_described = [Role::Name, Role::Value, Role::Description].iter().any(|&role| self.has(role));
        let corner = by_contents.first().copied().filter(|&column| column == 0 && self.table.header.text(0).is_empty());
        let by_role = corner.filter(|_| !is_described).into_iter().chain(by_role);
        self.naming =
            by_role.chain(by_contents).chain(self.column(Role::Designators)).chain(self.telling_category()).collect();
        if self.naming.is_empty() {
            let last_resort = self.column(Role::Type).or(self.column(Role::Assembly)).or(self.unused().next());
            self.naming.extend(last_resort);
        }
    }

    /// The decimal mark, by the quantities themselves or else by the prices.
    fn evident_decimal_mark(&self) -> Option<char> {
        let by = |role| numbers::decimal_mark(self.table.cells(self.column(role)?));
        let quantity = self.column(Role::Quantity);
        let is_english = |column| {
            self.words(column)
                .iter()
                .any(|word| ["qty", "quantity", "count", "amount", "price", "cost"].contains(&word.as_str()))
        };
        let has_comma = |column| self.table.cells(column).any(|cell| cell.text.contains(','));
        let is_plainly_english = || {
            let is_priced_in_english = || !self.is_price_list && self.column(Role::Price).is_some_and(is_english);
            self.table.page.separator != Some(b';')
                && quantity.map_or_else(is_priced_in_english, |column| is_english(column) && !has_comma(column))
        };
        [Role::Quantity, Role::Price, Role::LineTotal]
            .into_iter()
            .find_map(by)
            .or_else(|| self.breaks.iter().find_map(|&(column, _)| numbers::decimal_mark(self.table.cells(column))))
            .or_else(|| self.decimal_mark_of_currency())
            .or_else(|| is_plainly_english().then_some('.'))
    }

    /// Where a currency has no cents, `75.000` and `75,000` are thousands. So is the first in Brazil.
    fn decimal_mark_of_currency(&self) -> Option<char> {
        let column = self.column(Role::Price).or(self.column(Role::LineTotal))?;
        let cell = self.table.cells(column).find(|cell| !cell.is_number && cell.text.contains(['.', ',']))?;
        let named = money::currency_in(self.table.header.text(column));
        let currency = money::currency_in(&cell.text).map(|own| own.settled_by(named)).or(named)?;
        let mark = numbers::Written::split(cell).filter(|written| written.places() == 3)?.last_mark()?;
        match mark {
            '.' => (currency.is_whole() || currency.code() == "BRL").then_some(','),
            _ => currency.is_whole().then_some('.'),
        }
    }

    fn shows_several_currencies(&self) -> bool {
        let columns = [Role::Currency, Role::LineTotal].into_iter().filter_map(|role| self.column(role));
        let cells = columns.flat_map(|column| self.table.cells(column));
        let mut currencies = cells.filter_map(|cell| money::currency_in(&cell.text));
        currencies.next().is_some_and(|first| currencies.any(|other| other != first))
    }

    /// What was taken for what.
    pub(crate) fn summary(&self) -> String {
        use Role::*;
        let name = self.naming.first().map(|&column| format!("name = {}", self.title(column)));
        let counting = match self.counting {
            Counting::Designators if self.table.is_list() => Some("quantity = their designators".into()),
            Counting::Designators => {
                self.column(Designators).map(|column| format!("quantity by counting = {}", self.title(column)))
            }
            Counting::InNames => Some("quantity = the counts in the names".into()),
            Counting::Column(_) if self.counts_packs => Some("counted in packs".into()),
            _ => None,
        };
        let shown = [
            PartNumber, Quantity, Multiplier, Unit, Amount, Level, Parent, Path, Supplier, Price, LineTotal, PriceUnit,
            PackSize, Have,
        ];
        let is_used = |role: &Role| *role != Quantity || self.counting != Counting::Designators;
        let others = shown
            .into_iter()
            .filter(is_used)
            .filter_map(|role| Some(format!("{} = {}", role.name(), self.title(self.column(role)?))));
        let name = if self.table.is_list() { Some("name = the items of a list".into()) } else { name };
        let breaks = (!self.breaks.is_empty())
            .then(|| format!("prices = {}", join(self.breaks.iter().map(|&(column, _)| self.title(column)), "and")));
        let terms = [MinOrder, Multiple, Available, LeadDays].into_iter().filter(|_| self.is_price_list);
        let terms = terms.filter_map(|role| Some(format!("{} = {}", role.name(), self.title(self.column(role)?))));
        let others = others.chain(breaks).chain(terms);
        name.into_iter().chain(counting).chain(others).collect::<Vec<_>>().join(", ")
    }

    /// The error for a flag that names a column which no table has.
    pub(crate) fn lacks(&self, wanted: &str) -> Fault {
        let titles = join((0..self.table.width()).map(|column| quoted(&self.title(column))), "and");
        let fault = codes::COLUMNS.says(format!("there is no column {}", quoted(wanted))).at(&self.table.span());
        fault.with_help(format!("the columns are {titles}")).into()
    }
}
