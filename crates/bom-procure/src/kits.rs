//! Kits: packs that hold several parts at once. How many sets to buy is decided before the rest of an order. Their
//! contents then count as stock does, and the sets are one more thing to buy.

use bom_core::{Bom, Overflow, Quantity, identity::Parts};
use foldhash::HashMap;

use crate::{
    articles::{Article, Holding, holdings},
    ticks::in_units,
};

/// One set of parts, whoever sells it.
pub(crate) struct Kit {
    pub(crate) holdings: Vec<Holding>,
    pub(crate) kerf_mm: Quantity,
    /// The positions of its articles, also of those that cannot be had.
    pub(crate) articles: Vec<usize>,
    /// The sets that the shops have between them.
    pub(crate) supply: i128,
}

pub(crate) fn of(articles: &[Article], bom: &Bom, parts: &Parts) -> Result<Vec<Kit>, Overflow> {
    let (mut kits, mut positions) = (Vec::new(), HashMap::default());
    for (at, article) in articles.iter().enumerate().filter(|(_, article)| !article.procurable.kit.is_empty()) {
        let (holdings, kerf_mm) = (holdings(article.procurable, bom, parts), article.procurable.kerf_mm);
        let position = *positions.entry((holdings.clone(), kerf_mm)).or_insert(kits.len());
        if position == kits.len() {
            kits.push(Kit { holdings, kerf_mm, articles: Vec::new(), supply: 0 });
        }
        kits[position].articles.push(at);
        kits[position].supply = kits[position].supply.saturating_add(supply(article)?);
    }
    Ok(kits)
}

fn supply(article: &Article) -> Result<i128, Overflow> {
    let Some(last) = article.breaks.last() else { return Ok(0) };
    let Some(available) = article.available else { return Ok(i128::MAX) };
    let multiple = last.multiple.unwrap_or(Quantity::ONE);
    let (above, below) = available.over(multiple)?.as_fraction();
    Ok(in_units(multiple.times(article.procurable.count)?, Quantity::ONE)?.saturating_mul(above / below))
}
