//! What each row costs, and what its price is for.

mod doubts;
mod quote;

use bom_core::{Measure, Quantity, Unit, text::quoted};

pub(crate) use self::doubts::warn_of_assumptions;
use self::quote::{Per, Quote};
use crate::{
    advice::Faults,
    cells::{Cell, Origin},
    codes,
    columns::Layout,
    line::{Kind, Line, names},
    money::{self, Currency},
    numbers,
    price::{Basis, PIECE, Price, unit_basis},
    titles::ROWS_TRIED,
    vocabulary::{Role, folded, words},
};

/// What holds for all the prices of a table.
struct Terms {
    per: Option<Per>,
    is_for_one_piece: bool,
    /// The currency that a header, or every cell with one, shows.
    currency: Option<Currency>,
    /// The code that settles a sign such as `¥`.
    named: Option<Currency>,
}

impl Terms {
    fn of(layout: &Layout) -> Self {
        let (price, header) = (layout.column(Role::Price), &layout.table.header);
        let columns = || {
            [Role::Price, Role::LineTotal]
                .into_iter()
                .filter_map(|role| layout.column(role))
                .chain(layout.breaks.iter().map(|&(column, _)| column))
        };
        let titles = || columns().flat_map(|column| [header.text(column), header.group(column).unwrap_or_default()]);
        let in_header = titles().find_map(money::currency_in_header).or_else(|| currency_above_header(layout));
        let cells = columns().flat_map(|column| layout.table.cells(column).take(crate::profile::SAMPLE));
        let mut shown: Vec<_> = cells
            .filter(|cell| cell.text.contains(|c: char| c.is_ascii_digit()))
            .filter_map(|cell| money::currency_in(&cell.text))
            .collect();
        shown.sort_unstable();
        shown.dedup();
        let only_code = match shown[..] {
            [code @ Currency::Code(_), Currency::Yen | Currency::Crown | Currency::Rupee | Currency::Yuan] => {
                Some(code)
            }
            _ => None,
        };
        let named = in_header
            .filter(|currency| matches!(currency, Currency::Code(_)))
            .or(only_code)
            .or_else(|| by_script(layout));
        Self {
            per: price.and_then(|column| quote::per_in_header(header.text(column))),
            is_for_one_piece: !layout.prices_packs
                && price.is_some_and(|column| words::EACH.any(&layout.words(column))),
            currency: in_header.or(shown.first().copied().filter(|_| shown.len() == 1)),
            named,
        }
    }
}

/// From a line such as `All prices in AUD`. One with a figure may be a total or a rate, or only have a date.
fn currency_above_header(layout: &Layout) -> Option<Currency> {
    let speaks_of_prices = |text: &&str| folded(text).iter().any(|word| words::PRICE.has(word) || word == "currency");
    let named = |text: &str| {
        let after_in = text.split(" in ").skip(1).find_map(|rest| money::currency_in(rest.split(' ').next()?));
        let has_sums = text.contains(['$', '€', '£', '¥', '=']);
        match text.contains(|c: char| c.is_ascii_digit()) {
            true => after_in.filter(|_| !has_sums),
            false => money::currency_in(text),
        }
    };
    // A document says it once, above its first table.
    let page = layout.table.page;
    let introduction =
        page.rows.iter().take_while(|row| page.is_document && row.origin != Origin::TableStart).take(ROWS_TRIED);
    layout
        .table
        .preamble
        .iter()
        .chain(introduction)
        .flat_map(|row| row.filled())
        .filter(speaks_of_prices)
        .find_map(named)
}

/// `¥` is yen under Japanese headers, and yuan under Chinese ones.
fn by_script(layout: &Layout) -> Option<Currency> {
    let headers: String = (0..layout.table.width()).map(|column| layout.table.header.text(column)).collect();
    if headers.contains(|c| matches!(c, '\u{3041}'..='\u{30ff}' | '価' | '単')) {
        Some(Currency::Code("JPY"))
    } else {
        headers.contains(['价', '额']).then_some(Currency::Code("CNY"))
    }
}

/// Gives each row its price. The sheet's quantities are for this many boards.
pub(crate) fn read(lines: &mut [Line], boards: Quantity, faults: &mut Faults) {
    let Some(layout) = lines.first().map(|line| line.layout) else { return };
    if !layout.has(Role::Price) && !layout.has(Role::LineTotal) && layout.breaks.is_empty() {
        return;
    }
    let (terms, mut unreadable) = (Terms::of(layout), Vec::new());
    for (at, line) in lines.iter_mut().enumerate() {
        if matches!(line.kind, Kind::Part | Kind::Assembly | Kind::NotFitted) {
            line.price = price_of(line, &terms, boards).map(Box::new);
            let is_shared = line.cell(Role::LineTotal).is_some_and(|cell| cell.is_merged_down);
            let has_figure = |role: &Role| !is_shared && line.text(*role).contains(|c: char| ('1'..='9').contains(&c));
            let is_lost = |&&(column, _): &&(usize, Quantity)| {
                line.text_at(column).contains(|c: char| ('1'..='9').contains(&c)) && quote_in(line, column).is_none()
            };
            let lost_break = layout.breaks.iter().find(is_lost).map(|&(column, _)| column);
            let lost = [Role::Price, Role::LineTotal].into_iter().find(has_figure).filter(|_| line.price.is_none());
            let lost = lost.and_then(|role| layout.column(role)).or(lost_break);
            unreadable.extend(lost.filter(|_| line.kind == Kind::Part).map(|column| (at, column)));
        }
    }
    doubts::warn_of_unknown_signs(lines, faults);
    doubts::warn_of_merged_prices(lines, faults);
    doubts::warn_of_ranges(lines, faults);
    if let Some(&(first, column)) = unreadable.first() {
        let affected: Vec<_> = unreadable.iter().map(|&(at, _)| &lines[at]).collect();
        let problem = format!(
            "the price {} makes no offer, so there is none for {}",
            quoted(lines[first].text_at(column)),
            names(&affected)
        );
        let help = "write one number, like `2.50`, `4.00/100`, `3/m` or `6.99 (100 pcs)`";
        faults.push(lines[first].fault(&codes::DOUBTFUL_PRICE, Some(column), &problem, help));
    }
}

fn range(line: &Line) -> Option<[Cell; 2]> {
    numbers::range(line.cell(Role::Price).or(line.cell(Role::LineTotal))?)
}

fn currency(line: &Line, column: usize, terms: &Terms) -> Option<Currency> {
    let in_column = money::currency_in(&line.text(Role::Currency).to_uppercase());
    let found = in_column.or_else(|| money::currency_in(line.text_at(column))).or(terms.currency);
    found.map(|currency| currency.settled_by(terms.named))
}

fn quote_in(line: &Line, column: usize) -> Option<Quote> {
    Quote::of(line.cell_at(column)?, line.layout.decimal_mark).filter(|quote| quote.amount > Quantity::ZERO)
}

fn stated_per(line: &Line, quote: &Quote, in_header: Option<&Per>) -> Option<Per> {
    let in_column = || quote::per(line.cell(Role::PriceUnit)?.text.as_str(), line.layout.decimal_mark);
    quote
        .per
        .clone()
        .or_else(in_column)
        .or_else(|| in_header.cloned())
        .or_else(|| crate::quantities::pack_in_quantity(line).map(Per::Pack))
}

/// The unit that a row's price is for, if it is for a measure.
pub(crate) fn unit_of_price(line: &Line) -> Option<Unit> {
    let column = line.layout.column(Role::Price)?;
    let header = line.layout.table.header.text(column);
    let may_say = line.layout.has(Role::PriceUnit)
        || [header, line.text_at(column)].iter().any(|text| text.contains(['/', '(', ' ']));
    match stated_per(line, &quote_in(line, column).filter(|_| may_say)?, quote::per_in_header(header).as_ref())? {
        Per::Measure(measure) | Per::Bar(measure) => Some(measure.unit().clone()),
        Per::Pieces(_) | Per::Pack(_) => None,
    }
}

fn price_in(line: &Line, column: usize, quote: &Quote, terms: &Terms) -> Option<Price> {
    let text = line.text_at(column);
    if quote::result_of_product(text).is_some() || text.rsplit(' ').next().is_some_and(|last| words::TOTAL.is(last)) {
        return Price::of_whole_row(line.size.as_deref(), quote.amount, line.count?, currency(line, column, terms));
    }
    let (amount, basis, is_assumed) = basis(line, quote.amount, stated_per(line, quote, terms.per.as_ref()), terms)?;
    let is_assumed = is_assumed || quote.is_for_some_pack && basis == PIECE && line.count > Some(Quantity::ONE);
    Some(Price { amount, basis, currency: currency(line, column, terms), is_assumed, least: None, breaks: Vec::new() })
}

fn price_of(line: &Line, terms: &Terms, boards: Quantity) -> Option<Price> {
    let layout = line.layout;
    // One line total over several rows is paid once, as for a kit.
    if line.cell(Role::LineTotal).is_some_and(|cell| cell.is_merged_down) {
        return None;
    }
    let at_break = |&(column, least): &(usize, Quantity)| {
        Some(Price { least: Some(least), ..price_in(line, column, &quote_in(line, column)?, terms)? })
    };
    let mut breaks = layout.breaks.iter().filter_map(at_break);
    let mut columns = layout.column(Role::Price).into_iter().chain(layout.fallback_prices.iter().copied());
    let first = match columns.find_map(|column| Some((column, quote_in(line, column)?))) {
        Some((column, quote)) => price_in(line, column, &quote, terms),
        None => breaks.next().or_else(|| {
            let upper_end = || range(line).and(Some(quote_in(line, layout.column(Role::LineTotal)?)?.amount));
            let (sum, pieces) =
                (line.number(Role::LineTotal).or_else(upper_end)?, pieces_in_line_total(line).times(boards).ok()?);
            Price::of_whole_row(
                line.size.as_deref(),
                sum,
                pieces,
                currency(line, layout.column(Role::LineTotal)?, terms),
            )
        }),
    };
    let free = || {
        let currency = currency(line, layout.column(Role::Price)?, terms);
        Price::of_whole_row(line.size.as_deref(), Quantity::ZERO, Quantity::ONE, currency).filter(|_| is_free(line))
    };
    Some(Price { breaks: breaks.collect(), ..first.or_else(free)? })
}

/// Programs write 0 for a price that they do not know, so a part is only free if its row says why.
fn is_free(line: &Line) -> bool {
    let is_zero = line.layout.column(Role::Price).and_then(|column| line.number_at(column)) == Some(Quantity::ZERO);
    let remarks = || line.row.into_iter().flat_map(|row| row.filled()).filter(|text| *text != line.name);
    let says_why = || remarks().any(|text| words::FREE.any(&folded(text)));
    !line.layout.is_price_list && (words::FREE.is(line.text(Role::Price)) || is_zero && says_why())
}

/// With a multiplier, a line total is for all the assemblies. Among levels, it is for one.
pub(crate) fn pieces_in_line_total(line: &Line) -> Quantity {
    if line.layout.is_price_list {
        line.number(Role::Quantity).unwrap_or_default()
    } else if line.layout.has(Role::Multiplier) {
        line.total_count
    } else {
        line.count.unwrap_or(Quantity::ONE)
    }
}

/// The price, what it is for, and whether that is assumed.
fn basis(line: &Line, amount: Quantity, per: Option<Per>, terms: &Terms) -> Option<(Quantity, Basis, bool)> {
    let pack = line.number(Role::PackSize);
    let fits = |measure: &Measure| line.size.as_ref().is_some_and(|size| size.unit().converts_to(measure.unit()));
    let in_own_unit = |amount: Quantity| line.size.as_ref().map(|size| Measure::new(amount, size.unit().clone()));
    // The price of one of what the row counts: a piece, or its own unit.
    let (each, is_stated) = match per {
        Some(Per::Measure(measure)) if fits(&measure) => return Some((amount, Basis::Rate(measure), false)),
        Some(Per::Bar(measure)) if fits(&measure) => return Some((amount, Basis::Bar(measure), false)),
        Some(Per::Pack(count)) => {
            return Some((amount, in_own_unit(count).map_or(Basis::Pack(count), Basis::Bar), false));
        }
        // A quantity without a unit can only be meant in the unit of its price, or in the bars that are priced.
        Some(Per::Measure(measure)) if line.size.is_none() => {
            return Some((amount.over(measure.amount()).ok()?, PIECE, true));
        }
        Some(Per::Bar(_)) if line.size.is_none() => return Some((amount, PIECE, true)),
        Some(Per::Measure(_) | Per::Bar(_)) => return None,
        Some(Per::Pieces(count)) => (amount.over(count).ok()?, true),
        None if pack.is_some() && !terms.is_for_one_piece => (amount.over(pack?).ok()?, true),
        None => (amount, false),
    };
    Some(match (line.size.as_deref(), pack) {
        (Some(_), Some(pack)) => (each.times(pack).ok()?, Basis::Bar(in_own_unit(pack)?), false),
        (Some(size), None) => (each, unit_basis(size), !is_stated && size.unit().is_known()),
        (None, Some(pack)) if pack.as_integer().is_some() => (each.times(pack).ok()?, Basis::Pack(pack), false),
        (None, Some(_)) => (amount, PIECE, true),
        (None, None) => (each, PIECE, false),
    })
}
