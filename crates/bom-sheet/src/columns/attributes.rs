//! Which columns become attributes, under what names, and which of them tell parts apart.

use bom_core::identity;
use foldhash::HashSet;

use super::Layout;
use crate::{
    numbers::{self, plain_number},
    vocabulary::{Role, folded, words},
};

/// Far more than any real list has, and few enough for bommm and saved graphs to hold.
pub(crate) const MOST_ATTRIBUTES: usize = 500;

pub(crate) struct Attribute {
    pub(crate) column: usize,
    pub(crate) name: String,
    /// Present if the whole column is numbers.
    pub(crate) decimal_mark: Option<char>,
    /// Whether it describes the part itself, and not where it is used or how it is bought.
    pub(crate) identifies: bool,
}

/// What becomes of a column.
enum Use {
    /// It shapes the graph.
    Structure,
    /// An attribute with the name of its role.
    Known { identifies: bool },
    /// An attribute with the name of its header.
    Own { identifies: bool },
}

fn use_of(layout: &Layout, column: usize) -> Use {
    use Role::*;
    let words = layout.words(column);
    match layout.role(column) {
        Some(Value | Description | PartNumber | Mpn | Manufacturer | Sku) => Use::Known { identifies: true },
        Some(Supplier | Price | PackSize | MinOrder | Currency | Url | Dnp) => Use::Known { identifies: false },
        Some(Assembly) if layout.telling_category().is_some() => Use::Own { identifies: true },
        Some(PriceUnit | Assembly | Type | Have | Multiple | Available | LeadDays) => Use::Own { identifies: false },
        Some(_) => Use::Structure,
        // A sum over the row's pieces says nothing of one piece.
        None if words::TOTAL.any(&words)
            || layout.models.contains(&column)
            || layout.breaks.iter().any(|&(own, _)| own == column) =>
        {
            Use::Structure
        }
        None => Use::Own { identifies: describes_the_part(layout, column) },
    }
}

/// A column that nothing is known of may be all that tells two parts apart, so in doubt it does.
fn describes_the_part(layout: &Layout, column: usize) -> bool {
    let (profile, words) = (&layout.profiles[column], layout.words(column));
    let lists = [&words::PLACE, &words::QUANTITY, &words::PRICE, &words::EXTENDED, &words::PURCHASE, &words::CHARGE];
    let is_about_the_row = lists.iter().any(|list| list.any(&words));
    let is_of_the_row = |role| {
        matches!(
            role,
            Role::Dnp | Role::Parent | Role::Path | Role::Assembly | Role::Supplier | Role::Position | Role::Have
        )
    };
    let has_role_of_the_row = layout.table.header.meanings(column).iter().all(|meaning| is_of_the_row(meaning.role))
        && !layout.table.header.meanings(column).is_empty();
    let numbers_the_rows = profile.is_numbering && words.is_empty();
    !(is_about_the_row || has_role_of_the_row || numbers_the_rows || profile.is_mostly(profile.money))
}

/// Also gives the first column that is left out for being one too many.
pub(super) fn of(layout: &Layout) -> (Vec<Attribute>, Option<usize>) {
    // The roles up to `url` have always had their names to themselves.
    let reserved = Role::all().take(Role::Url as usize + 1).map(|role| role.name().to_owned());
    let mut taken: HashSet<_> = reserved.chain(["have-count".into(), "have-amount".into()]).collect();
    let (mut attributes, mut surplus) = (Vec::new(), None);
    for column in
        (0..layout.table.width()).filter(|&column| layout.table.rows.iter().any(|row| row.cells.len() > column))
    {
        if attributes.len() >= MOST_ATTRIBUTES && layout.role(column).is_none() {
            surplus = surplus.or((!layout.profiles[column].is_blank()).then_some(column));
            continue;
        }
        let header = &layout.table.header;
        // `Mouser` alone would be taken for a shop number, also beneath `In stock`.
        let is_grouped_shop = header.group(column).is_some() && identity::shop_in(header.text(column)).is_some();
        let words = if is_grouped_shop { folded(&header.title(column)) } else { folded(header.text(column)) };
        let (name, identifies) = match (use_of(layout, column), layout.role(column)) {
            (Use::Known { identifies }, Some(role)) => (role.name().into(), identifies),
            (Use::Own { identifies }, _) => {
                let name = words.join("-");
                let base = if name.contains(char::is_alphabetic) { &name } else { "column" };
                let is_free = base == name && taken.insert(name.clone());
                (if is_free { name } else { format!("{base}-{}", column + 1) }, identifies)
            }
            _ => continue,
        };
        let may_be_number = matches!(layout.role(column), None | Some(Role::PackSize | Role::MinOrder | Role::Price))
            && !words.iter().any(|word| ["rev", "revision", "version"].contains(&word.as_str()))
            // `--sum` would multiply it by the count once more.
            && !words::EXTENDED.any(&words);
        let cells = || layout.table.cells(column);
        let decimal_mark = may_be_number
            .then(|| numbers::decimal_mark(cells()).unwrap_or('.'))
            .filter(|&mark| cells().all(|cell| plain_number(cell, mark).is_some()));
        attributes.push(Attribute { column, name, decimal_mark, identifies });
    }
    (attributes, surplus)
}
