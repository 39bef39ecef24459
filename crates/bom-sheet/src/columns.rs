//! Decides what each column of a table is for, by its header and its contents.

use bom_core::{
    Diagnostic,
    text::{join, quoted},
};

use crate::{
    Options, codes,
    grid::{Cell, Row},
    numbers::{self, is_numeric, plain_number},
    rows::designators,
    tables::{Table, given_column},
    vocabulary::{ON_HAND, REMARK_WORDS, ROW_WORDS, Role, TOTAL_WORDS, folded, is_among, meanings},
};

/// Contents are judged by this many rows.
const SAMPLE: usize = 2000;
const MOST_COLUMNS: usize = 500;

pub(crate) struct Columns {
    roles: [Option<usize>; Role::ALL.len()],
    /// Where a row's name comes from, the best first.
    pub(crate) naming: Vec<usize>,
    pub(crate) attributes: Vec<Attribute>,
    /// The header of each, or its number.
    pub(crate) titles: Vec<String>,
    pub(crate) decimal_mark: Option<char>,
}

pub(crate) struct Attribute {
    pub(crate) column: usize,
    pub(crate) name: String,
    /// Present if the whole column is numbers.
    pub(crate) decimal_mark: Option<char>,
    /// Whether rows that differ here are different items.
    pub(crate) identifies: bool,
}

pub(crate) fn flag(role: Role, header: &str) -> String {
    match header.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c)) {
        true => format!("`--column {}={header}`", role.name()),
        false => format!("`--column '{}={}'`", role.name(), header.replace('\'', r"'\''")),
    }
}

fn has_only_digits_and_marks(cell: &Cell) -> bool {
    cell.text.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte))
}

impl Table<'_> {
    /// Whether a column numbers rows that have been sorted since.
    fn is_shuffled_numbering(&self, column: usize) -> bool {
        let mut numbers: Vec<_> = self.rows.iter().filter_map(|row| row.text(column).parse::<usize>().ok()).collect();
        numbers.sort_unstable();
        let is_run = numbers.len() > 1 && numbers[0] < 2 && numbers.windows(2).all(|pair| pair[1] - pair[0] == 1);
        is_run
            && self
                .mostly(column, |cell| cell.text.parse::<usize>().is_ok_and(|number| number.to_string() == cell.text))
    }
    /// The filled cells of a column, in rows that are more than a title.
    fn cells(&self, column: usize) -> impl Iterator<Item = &Cell> + Clone {
        let rows = self
            .rows
            .iter()
            .take(SAMPLE)
            .filter(|row| row.filled().nth(1).is_some() || self.header.is_none_or(|h| h.filled().nth(1).is_none()));
        rows.filter_map(move |row| row.cells.get(column)).filter(|cell| !cell.text.is_empty())
    }

    fn mostly(&self, column: usize, test: impl Fn(&Cell) -> bool) -> bool {
        2 * self.cells(column).filter(|cell| test(cell)).count() > self.cells(column).count()
    }

    /// Whether a column only numbers the rows, perhaps as an outline.
    fn is_numbering(&self, column: usize) -> bool {
        let firsts: Vec<_> =
            self.cells(column).filter_map(|cell| cell.text.split(['.', ',']).next()?.parse::<u32>().ok()).collect();
        let steps = firsts.windows(2).filter(|pair| pair[0] < pair[1] && pair[1] - pair[0] <= 10).count();
        let dotted = self.cells(column).filter(|cell| cell.text.contains(['.', ','])).count();
        self.mostly(column, has_only_digits_and_marks)
            && firsts.first().is_some_and(|&first| first <= 10 || firsts.len() > 2 && first < 500)
            && 4 * (steps + dotted + 1) >= 3 * firsts.len()
    }

    fn suits(&self, role: Role, rank: u8, column: usize) -> bool {
        let is_blank = self.cells(column).next().is_none();
        match role {
            Role::Quantity if rank < 5 => {
                let is_money = self.mostly(column, |cell| numbers::currency(&cell.text).is_some());
                self.mostly(column, is_numeric) && !is_money && (rank > 1 || !self.is_numbering(column))
            }
            Role::Position => self.is_numbering(column) || self.is_shuffled_numbering(column),
            Role::Name => {
                !self.mostly(column, has_only_digits_and_marks)
                    || (rank > 7 && self.header.is_none_or(|h| folded(h.text(column)) != ["nombre"]))
            }
            Role::PartNumber if rank < 7 => {
                rank > 4 && !self.is_numbering(column) && !self.mostly(column, |cell| cell.text.contains("://"))
            }
            Role::Designators => rank > 7 || self.mostly(column, |cell| designators(&cell.text).is_some()),
            Role::Unit => !self.mostly(column, is_numeric),
            Role::Level => self
                .mostly(column, |cell| cell.text.bytes().all(|byte| byte.is_ascii_digit() || b". -".contains(&byte))),
            Role::Path => {
                let is_file = |cell: &Cell| {
                    cell.text
                        .rsplit_once('.')
                        .is_some_and(|(_, end)| end.len() < 8 && end.starts_with(char::is_alphabetic))
                };
                !is_blank && !self.mostly(column, |cell| is_file(cell) || cell.text.contains(':'))
            }
            Role::Amount => self.header.is_some_and(|header| {
                let is_own = ["Count", "Id", "Unit"]
                    .iter()
                    .all(|own| header.filled().any(|title| title.eq_ignore_ascii_case(own)));
                is_own || (!is_blank && folded(header.text(column + 1)) == ["unit"])
            }),
            _ => true,
        }
    }
}

impl Columns {
    pub(crate) fn of(table: &Table, options: &Options) -> Result<Self, Diagnostic> {
        let width = table
            .header
            .into_iter()
            .chain(table.rows.iter().take(SAMPLE))
            .map(|row| row.cells.len())
            .max()
            .unwrap_or(0)
            .min(MOST_COLUMNS);
        let header = |column| table.header.map_or("", |header| header.text(column));
        let title =
            |column: usize| if header(column).is_empty() { (column + 1).to_string() } else { header(column).into() };
        let mut columns = Self {
            roles: Default::default(),
            naming: vec![],
            attributes: vec![],
            titles: (0..width).map(title).collect(),
            decimal_mark: None,
        };
        let refuse = |message: String, help: String| {
            let row = table.header.or(table.rows.first());
            codes::COLUMNS.says(message).at(row.map(|row| table.page.row_span(row)).as_ref()).with_help(help)
        };
        for (role, wanted) in options.columns.iter().filter(|(_, wanted)| wanted != "none") {
            let missing = || {
                refuse(
                    format!("there is no column {}", quoted(wanted)),
                    format!("the columns are {}", join(columns.titles.iter().map(|title| quoted(title)), "and")),
                )
            };
            columns.roles[*role as usize] =
                Some(given_column(wanted, table.header).filter(|&column| column < width).ok_or_else(missing)?);
        }
        let candidates = |role: Role, columns: &Self| {
            let free =
                (0..width).filter(|&column| !columns.roles.contains(&Some(column)) && options.given(role).is_none());
            let is_on_hand = |column| options.is_stock && is_among(&folded(header(column)).concat(), ON_HAND);
            let rank = |column| match role == Role::Quantity && is_on_hand(column) {
                true => Some((role, u8::MAX)),
                false => meanings(header(column))
                    .into_iter()
                    .find(|&(meant, rank)| meant == role && table.suits(role, rank, column)),
            };
            let mut found: Vec<_> = free
                .filter_map(|column| Some((table.cells(column).next().is_some(), rank(column)?.1, column)))
                .collect();
            found.sort_by_key(|&(is_filled, rank, column)| (!is_filled, u8::MAX - rank, column));
            found
                .iter()
                .take_while(|other| (other.0, other.1) == (found[0].0, found[0].1))
                .map(|&(.., column)| column)
                .collect::<Vec<_>>()
        };
        let mut quantities = candidates(Role::Quantity, &columns);
        // A plain header does not win over a column that has far more of the numbers.
        let numbers = |column| table.cells(column).filter(|cell| is_numeric(cell)).count();
        let is_rival = |&column: &usize| {
            meanings(header(column)).iter().any(|&(role, rank)| role == Role::Quantity && rank > 2 && rank != 4)
        };
        let most = quantities.first().map_or(usize::MAX, |&column| 2 * numbers(column));
        quantities.extend(
            (0..width)
                .filter(is_rival)
                .filter(|&column| numbers(column) > most && !quantities.contains(&column))
                .collect::<Vec<_>>(),
        );
        if quantities.iter().any(|&other| table.rows.iter().any(|row| row.text(other) != row.text(quantities[0]))) {
            let named = |&column: &usize| {
                if columns.titles.iter().filter(|other| **other == title(column)).count() > 1 {
                    (column + 1).to_string()
                } else {
                    title(column)
                }
            };
            let message = format!(
                "the quantity could be in {}",
                join(quantities.iter().map(|&column| quoted(&title(column))), "or")
            );
            return Err(refuse(
                message,
                format!("pass {}", join(quantities.iter().map(|column| flag(Role::Quantity, &named(column))), "or")),
            ));
        }
        let first = [Role::Quantity, Role::Level, Role::Position, Role::Designators];
        for role in first.into_iter().chain(Role::ALL.into_iter().filter(|role| !first.contains(role))) {
            columns.roles[role as usize] = columns.get(role).or(candidates(role, &columns).first().copied());
        }
        // `Part` is the name after all, where nothing else is and its cells only look like designators: `M3`.
        if Role::NAMING.iter().all(|&role| columns.get(role).is_none())
            && columns.get(Role::Designators).is_some_and(|column| meanings(header(column)).len() > 1)
            && columns.get(Role::Quantity).is_some()
        {
            columns.roles[Role::Name as usize] = columns.roles[Role::Designators as usize].take();
        }
        if columns.get(Role::Quantity).or(columns.get(Role::Designators)).is_none()
            && options.given(Role::Quantity).is_none()
        {
            return Err(no_quantity(table));
        }
        columns.describe(table, width);
        if columns.naming.is_empty() && !table.rows.is_empty() {
            return Err(refuse(
                "no column has the names of the parts".into(),
                "pass `--column name=HEADER`, or its number from 1".into(),
            ));
        }
        columns.decimal_mark = options.decimal_mark.or_else(|| columns.evidence(table));
        Ok(columns)
    }

    pub(crate) fn get(&self, role: Role) -> Option<usize> {
        self.roles[role as usize]
    }

    /// The text of a row in a role. What stands for "nothing" is empty.
    pub(crate) fn text<'r>(&self, row: &'r Row, role: Role) -> &'r str {
        self.get(role).map_or("", |column| meaningful(row.text(column)))
    }

    fn describe(&mut self, table: &Table, width: usize) {
        let role_of = |column| Role::ALL.into_iter().find(|&role| self.roles[role as usize] == Some(column));
        let is_text = |&column: &usize| {
            table.mostly(column, |cell| {
                !cell.is_number
                    && !cell.text.starts_with("http")
                    && cell.text.contains(char::is_alphabetic)
                    && numbers::currency(&cell.text).is_none()
                    || cell.text.len() > 12 && !cell.text.starts_with("http")
            })
        };
        let others = (0..width).filter(|&column| matches!(role_of(column), None | Some(Role::Sku)) && is_text(&column));
        self.naming = Role::NAMING
            .iter()
            .filter_map(|&role| self.roles[role as usize])
            .chain(others)
            .chain(self.roles[Role::Designators as usize])
            .collect();
        if self.naming.is_empty() {
            self.naming
                .extend((0..width).find(|&column| role_of(column).is_none() && table.cells(column).next().is_some()));
        }
        for column in 0..width {
            let (role, words) = (role_of(column), folded(&self.titles[column]));
            let has = |list| words.iter().any(|word| is_among(word, list));
            let identifies = match role {
                Some(
                    Role::Value | Role::Description | Role::PartNumber | Role::Mpn | Role::Manufacturer | Role::Sku,
                ) => true,
                Some(
                    Role::Supplier
                    | Role::Price
                    | Role::PackSize
                    | Role::MinOrder
                    | Role::Currency
                    | Role::Url
                    | Role::Dnp,
                ) => false,
                None => {
                    let numbers_the_rows =
                        table.is_numbering(column) && self.titles[column] == (column + 1).to_string();
                    !(has(ROW_WORDS) || has(REMARK_WORDS) || numbers_the_rows)
                }
                Some(_) => continue,
            };
            let may_be_number = matches!(role, None | Some(Role::PackSize | Role::MinOrder | Role::Price))
                && !has("rev revision version");
            let decimal_mark = may_be_number
                .then(|| numbers::decimal_mark(table.cells(column)).unwrap_or('.'))
                .filter(|&mark| table.cells(column).all(|cell| plain_number(cell, mark).is_some()));
            let mut name = role.map_or_else(|| words.join("-"), |role| role.name().into());
            let is_taken = |name: &str| {
                self.attributes.iter().any(|other| other.name == name)
                    || Role::ALL.iter().any(|known| known.name() == name)
            };
            if !name.contains(char::is_alphabetic) || (role.is_none() && is_taken(&name)) {
                name = format!("{}-{}", if name.contains(char::is_alphabetic) { &name } else { "column" }, column + 1);
            }
            if role.is_some() || !has(TOTAL_WORDS) {
                self.attributes.push(Attribute { column, name, decimal_mark, identifies });
            }
        }
    }

    /// The decimal mark, by the quantities themselves or else by the prices.
    fn evidence(&self, table: &Table) -> Option<char> {
        let by = |role| numbers::decimal_mark(table.rows.iter().filter_map(|row| row.cells.get(self.get(role)?)));
        let title = self.get(Role::Quantity).map(|column| folded(&self.titles[column])).unwrap_or_default();
        let is_english =
            title.iter().any(|word| is_among(word, "qty quantity count amount")) && table.page.separator != Some(b';');
        let has_comma =
            self.get(Role::Quantity).is_some_and(|column| table.rows.iter().any(|row| row.text(column).contains(',')));
        by(Role::Quantity).or_else(|| by(Role::Price)).or((is_english && !has_comma).then_some('.'))
    }

    /// What was taken for what.
    pub(crate) fn summary(&self) -> String {
        let shown = [
            Role::PartNumber,
            Role::Quantity,
            Role::Unit,
            Role::Amount,
            Role::Level,
            Role::Parent,
            Role::Path,
            Role::Supplier,
            Role::Price,
            Role::PackSize,
        ];
        let named = self.naming.first().map(|&column| ("name", column));
        let counted = self
            .get(Role::Designators)
            .filter(|_| self.get(Role::Quantity).is_none())
            .map(|column| ("quantity by counting", column));
        let taken = named
            .into_iter()
            .chain(counted)
            .chain(shown.into_iter().filter_map(|role| Some((role.name(), self.get(role)?))));
        taken.map(|(role, column)| format!("{role} = {}", self.titles[column])).collect::<Vec<_>>().join(", ")
    }
}

pub(crate) fn meaningful(text: &str) -> &str {
    let is_nothing = text.len() < 5
        && ["-", "--", "---", "–", "—", "~", "/", "n/a", "none", "null", "nan"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(text));
    if is_nothing { "" } else { text }
}

pub(crate) fn no_quantity(table: &Table) -> Diagnostic {
    let width = table.rows.iter().take(SAMPLE).map(|row| row.cells.len()).max().unwrap_or(0).min(MOST_COLUMNS);
    let title = |column: usize| {
        table
            .header
            .map(|header| header.text(column))
            .filter(|text| !text.is_empty())
            .map_or((column + 1).to_string(), Into::into)
    };
    let flags: Vec<_> = (0..width)
        .filter(|&column| table.mostly(column, is_numeric))
        .map(|column| flag(Role::Quantity, &title(column)))
        .collect();
    let message = match table.header {
        Some(_) => "no header says which column has the quantities",
        None => "there is no header row, so the columns cannot be told apart",
    };
    let likely = if flags.is_empty() {
        "`--column quantity=HEADER`, or its number from 1".into()
    } else {
        join(flags.iter().take(12), "or")
    };
    let fault = codes::COLUMNS
        .says(message)
        .with_help(format!("pass {likely}; if each row is one piece, `--column quantity=none`"));
    fault.at(&table.header.or(table.rows.first()).map_or(table.page.source.span(0..0), |row| table.page.row_span(row)))
}
