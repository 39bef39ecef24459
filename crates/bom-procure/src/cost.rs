//! Where the money goes: what each part and each assembly of a machine costs.

mod change;
mod extras;
mod offers;
pub(crate) mod prices;

use bom_core::{
    Bom, Diagnostic, Diagnostics, Item, Measure, Offer, Overflow, Piece, Procurable, Quantity, RollUp, Selection,
    Subtotal, Supplier, Totals, Tree, TreeRow,
    text::{counted, join, natural_cmp, quoted},
};

use self::prices::{Prices, Sources};
pub use self::{
    change::{CostChange, CostMove},
    extras::{Extra, Extras},
};
use crate::{Request, articles::Shelves, catalogue::Catalogue, codes};

/// Shares of packs add up to a fraction whose denominator grows with each new pack size. Where it would overflow, the
/// price of a piece keeps this many decimals.
const DECIMALS_IF_INEXACT: u32 = 15;

/// What a machine's parts cost, each at its share of a pack. Leftovers, spares, stock and shipping play no part.
#[derive(Debug)]
#[non_exhaustive]
pub struct Cost<'a> {
    /// The machine.
    pub root: Item<'a>,
    /// How many machines it is for.
    pub units: Quantity,
    /// The cost of them all, without what is unpriced.
    pub total: Quantity,
    /// The total for each machine.
    pub per_unit: Quantity,
    /// The currency of every amount, if any price names one.
    pub currency: Option<String>,
    /// Each item that is reached, assemblies too, in the natural order of their ids. What is bought whole hides its
    /// contents.
    pub lines: Vec<CostLine<'a>>,
    /// Of unpriced parts, and what had to be assumed.
    pub warnings: Diagnostics,
    roll_up: RollUp<Prices<'a>>,
    tree: Tree<'a>,
}

/// All the pieces of one item in the machines.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CostLine<'a> {
    /// The item.
    pub item: Item<'a>,
    /// The item that stands for its part. Items of one part share an offer.
    pub part: Item<'a>,
    /// The number of pieces.
    pub count: Quantity,
    /// The sum of their sizes, if they are measured.
    pub amount: Option<Measure>,
    /// What they cost, with their contents.
    pub cost: Quantity,
    /// What they cost without their contents. These add up to the total.
    pub own_cost: Quantity,
    /// Whether they, and all in them, have a price.
    pub is_complete: bool,
    /// Where the cost comes from. If only some of the pieces are made, this tells of the others.
    pub basis: Basis<'a>,
}

/// Where the cost of a piece comes from.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Basis<'a> {
    /// Its share of a pack.
    #[non_exhaustive]
    Offer {
        /// The shop.
        supplier: &'a Supplier,
        /// The price, in the shop's currency.
        offer: &'a Offer,
        /// What is in a pack.
        procurable: &'a Procurable,
    },
    /// Its own attribute `price`.
    Attribute,
    /// What is in it.
    Contents,
    /// It is made, and costs nothing.
    Made,
    /// It has no price.
    Unpriced,
}

/// One row of the tree of a [`Cost`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct CostRow<'a> {
    /// The place, and how many pieces are there.
    pub row: TreeRow<'a>,
    /// What those pieces cost, with their contents.
    pub cost: Quantity,
    /// Whether they, and all in them, have a price.
    pub is_complete: bool,
    /// Where the cost comes from. An empty alternative has none.
    pub basis: Option<Basis<'a>>,
}

/// What `request.units` of the machine that `selection` makes of `root` cost. The request's stock is not used.
///
/// Each part is priced by the offer that alone covers its total for the least outlay.
pub fn cost<'a>(root: Item<'a>, selection: &Selection, request: &Request) -> Result<Cost<'a>, Diagnostics> {
    let totals = root.totals(request.units, selection)?;
    let costing = Costing::new(root.bom(), request)?;
    costing.catalogue.parts_called(&request.make, &totals)?;
    Ok(Cost::new(&totals, &costing)?)
}

/// What the costs of several machines of one graph have in common.
struct Costing<'a, 'r> {
    catalogue: Catalogue<'a>,
    sources: Sources<'a>,
    request: Request<'r>,
}

impl<'a, 'r> Costing<'a, 'r> {
    fn new(bom: &'a Bom, request: &Request<'r>) -> Result<Self, Diagnostic> {
        let catalogue = Catalogue::with_shelves(bom, request, Shelves::Endless)?;
        let built = request.make.iter().map(|id| Ok(catalogue.part(bom.find(id)?)));
        let sources = Sources::new(bom, &catalogue, &built.collect::<Result<_, Diagnostic>>()?);
        Ok(Self { catalogue, sources, request: request.clone() })
    }

    /// The first cost that has a currency sets it for all that follow, so that they can be compared.
    fn next(&mut self, totals: &Totals<'a>) -> Result<Cost<'a>, Diagnostic> {
        let cost = Cost::new(totals, self)?;
        self.request.currency = self.request.currency.take().or(cost.currency.clone());
        Ok(cost)
    }
}

impl<'a> Cost<'a> {
    fn new(totals: &Totals<'a>, costing: &Costing<'a, '_>) -> Result<Self, Diagnostic> {
        let Costing { catalogue, sources, request } = costing;
        let (root, selection) = (totals.root(), totals.selection());
        let units = totals.get(root).map(|total| total.count()).unwrap_or_default();
        let pieces = root.pieces(units, selection, |piece| sources.is_opened(piece))?;
        let mut warnings = Diagnostics::from_iter(catalogue.conflicts(totals));
        let prices = Prices::new(&pieces, sources, catalogue, request, &mut warnings)?;
        let exact = add_up(&pieces, selection, prices.clone());
        let (roll_up, mut lines) =
            exact.or_else(|_| add_up(&pieces, selection, prices.rounded(DECIMALS_IF_INEXACT)))?;
        let total = lines[0].cost;
        lines.sort_by(|a, b| natural_cmp(a.item.id(), b.item.id()));
        warnings.extend(unpriced_warning(&lines, catalogue).into_iter().chain(idle_prices(&lines)));
        let bought = lines.iter().filter(|line| matches!(line.basis, Basis::Offer { .. }));
        warnings.extend(bought.filter_map(|line| crate::doubts::choice_bought_whole(line.item, selection, catalogue)));
        Ok(Self {
            root,
            units,
            total,
            per_unit: total.over(units)?,
            currency: roll_up.addend.currency.clone(),
            lines,
            warnings,
            roll_up,
            tree: Tree::new(&[root], units, selection)?,
        })
    }

    /// The parts that have no price, and so are missing from the total.
    pub fn unpriced(&self) -> impl Iterator<Item = &CostLine<'a>> {
        self.lines.iter().filter(|line| line.is_unpriced())
    }

    /// The warnings that [`unpriced`](Self::unpriced) does not stand for.
    fn doubts(&self) -> impl Iterator<Item = &Diagnostic> {
        self.warnings.iter().filter(|warning| warning.code() != &codes::UNPRICED)
    }

    /// Whether any part has a price.
    pub fn has_prices(&self) -> bool {
        self.lines.iter().any(|line| matches!(line.basis, Basis::Offer { .. } | Basis::Attribute))
    }

    /// The tree, down to `depth` levels and to what is bought whole. A repeated assembly shows its contents once,
    /// unless `expand_repeats`.
    pub fn rows(&self, depth: usize, expand_repeats: bool) -> impl Iterator<Item = CostRow<'a>> + Clone {
        let (mut tree, prices) = (self.tree.clone().depth(depth).expand_repeats(expand_repeats), &self.roll_up.addend);
        let rows = std::iter::from_fn(move || tree.next_opening(|piece| prices.sources.is_opened(piece)));
        rows.map(move |row| {
            let each = row.piece().map_or(Ok(Subtotal::ZERO), |piece| self.roll_up.of(piece));
            let all = each.and_then(|each| Subtotal::ZERO.plus(each, row.total)).unwrap_or(Subtotal::UNKNOWN);
            let basis = row.piece().map(|piece| prices.basis(piece));
            CostRow { row, cost: all.amount, is_complete: all.is_complete, basis }
        })
    }
}

/// The subtotals, and a line for each item, the machine first.
fn add_up<'a>(
    pieces: &[(Piece<'a>, Quantity)],
    selection: &Selection,
    prices: Prices<'a>,
) -> Result<(RollUp<Prices<'a>>, Vec<CostLine<'a>>), Diagnostic> {
    let by_item = || pieces.chunk_by(|a, b| a.0.item == b.0.item);
    let items: Vec<_> = by_item().map(|pieces| pieces[0].0.item).collect();
    let roll_up = RollUp::new(&items, selection, prices)?;
    let lines = by_item().map(|pieces| CostLine::of(pieces, &roll_up)).collect::<Result<_, _>>()?;
    Ok((roll_up, lines))
}

/// The sum of the sizes of some pieces of one part, if they are measured.
fn amount_of(pieces: &[(Piece, Quantity)]) -> Result<Option<Measure>, Diagnostic> {
    let Some(unit) = pieces[0].0.item.unit().filter(|_| pieces.iter().any(|(piece, _)| piece.size.is_some())) else {
        return Ok(None);
    };
    let mut sum = Quantity::ZERO;
    for (size, count) in pieces.iter().filter_map(|(piece, count)| Some((piece.size?, *count))) {
        sum = sum.plus(size.in_unit(unit)?.times(count)?)?;
    }
    Ok(Some(Measure::new(sum, unit.clone())))
}

/// Two exact totals may have no common denominator that fits.
fn difference(from: Quantity, to: Quantity) -> Result<Quantity, Overflow> {
    to.minus(from).or_else(|_| to.rounded(DECIMALS_IF_INEXACT).minus(from.rounded(DECIMALS_IF_INEXACT)))
}

fn count_of(pieces: &[(Piece, Quantity)]) -> Result<Quantity, Overflow> {
    pieces.iter().try_fold(Quantity::ZERO, |sum, (_, count)| sum.plus(*count))
}

impl<'a> CostLine<'a> {
    fn of(pieces: &[(Piece<'a>, Quantity)], roll_up: &RollUp<Prices<'a>>) -> Result<Self, Diagnostic> {
        let (item, prices) = (pieces[0].0.item, &roll_up.addend);
        let (mut all, mut own_cost, mut basis) = (Subtotal::ZERO, Quantity::ZERO, Basis::Made);
        for &(piece, count) in pieces {
            let (each, own_basis) = (roll_up.of(piece)?, prices.basis(piece));
            all = all.plus(each, count)?;
            if !matches!(own_basis, Basis::Contents) {
                own_cost = own_cost.plus(each.amount.times(count)?)?;
            }
            basis = std::cmp::max_by_key(basis, own_basis, Basis::weight);
        }
        let (part, count, amount) = (prices.sources.part(item), count_of(pieces)?, amount_of(pieces)?);
        Ok(Self { item, part, count, amount, cost: all.amount, own_cost, is_complete: all.is_complete, basis })
    }

    fn is_unpriced(&self) -> bool {
        matches!(self.basis, Basis::Unpriced)
    }
}

impl Basis<'_> {
    /// Of an item whose pieces differ, the line tells what a buyer most needs to know.
    fn weight(&self) -> u8 {
        match self {
            Self::Made => 0,
            Self::Contents => 1,
            Self::Attribute => 2,
            Self::Offer { .. } => 3,
            Self::Unpriced => 4,
        }
    }
}

fn unpriced_warning(lines: &[CostLine], catalogue: &Catalogue) -> Option<Diagnostic> {
    let items: Vec<_> = lines.iter().filter(|line| line.is_unpriced()).map(|line| line.item).collect();
    let ids = join(items.iter().map(|item| quoted(item.id())), "and");
    let message = format!("the cost is incomplete: {} without a price: {ids}", counted(items.len(), "part"));
    let warning = codes::UNPRICED.says(message).at(items.first()?.span());
    let help = if items.iter().any(|&item| catalogue.kits_with(item).next().is_some()) {
        "a kit's price is not shared among its parts, though `bom order` has it; give each a `[price=…]`"
    } else {
        "let a supplier offer each, give it a `[price=…]`, or mark it `[diy]`"
    };
    Some(warning.with_help(help))
}

/// The `price` of an assembly is often just the sum of its contents, so it is worth a word only where they lack theirs.
fn idle_prices(lines: &[CostLine]) -> impl Iterator<Item = Diagnostic> {
    let is_idle = |line: &&CostLine| {
        let has_price = line.item.attributes().get("price").and_then(|price| price.as_number()).is_some();
        has_price && !line.is_complete && matches!(line.basis, Basis::Contents)
    };
    lines.iter().filter(is_idle).map(|line| {
        let message = format!("the `price` of {} is not used: an assembly costs its contents", quoted(line.item.id()));
        codes::UNPRICED.says(message).at(line.item.span()).with_help("to buy it whole, let a supplier offer it")
    })
}
