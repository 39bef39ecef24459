//! The search only buys whole things, so what is sold in any amount is divided into portions. They are so fine that
//! the cheapest cover of a need is a whole number of them.

use bom_core::{Diagnostic, Measure, Quantity};
use foldhash::HashMap;

use crate::{catalogue::Catalogue, needs::Need, ticks::common_unit};

/// A measure has at least this many portions, so that little more is added than free shipping takes.
const FEWEST_PORTIONS: i128 = 100;

/// By the position of each needed article that is sold in any amount, the share of its measure that a portion is.
pub(crate) fn of(needs: &[Need], catalogue: &Catalogue) -> Result<HashMap<usize, Quantity>, Diagnostic> {
    let (mut portions, largest) = (HashMap::default(), Quantity::fraction(1, FEWEST_PORTIONS)?);
    for need in needs {
        for at in catalogue.sold(need.item()) {
            let Some(per) = catalogue.procurable(at).per() else { continue };
            let portion = portions.entry(at).or_insert(largest);
            let mut shares = vec![*portion];
            for amount in amounts(need, catalogue)? {
                shares.push(amount.in_unit(per.unit())?.over(per.amount())?);
            }
            *portion = common_unit(shares)?;
        }
    }
    Ok(portions)
}

/// All that a remainder of this need can be made of: its sum, its pieces, and what each article is sold in.
fn amounts(need: &Need, catalogue: &Catalogue) -> Result<Vec<Measure>, Diagnostic> {
    let mut amounts = Vec::new();
    if let Some(unit) = need.item().unit() {
        let own = need.pieces.0.keys().copied().chain([need.pieces.amount()?]);
        amounts.extend(own.map(|amount| Measure::new(amount, unit.clone())));
    }
    for article in catalogue.sold(need.item()).map(|at| &catalogue.articles[at]) {
        let Some(measure) = &article.procurable.measure else { continue };
        if !article.procurable.in_any_amount {
            amounts.push(measure.clone());
            continue;
        }
        let limits = article.breaks.iter().flat_map(|step| [Some(step.min), step.multiple]).chain([article.available]);
        for packs in limits.flatten() {
            amounts.push(Measure::new(measure.amount().times(packs)?, measure.unit().clone()));
        }
    }
    Ok(amounts)
}
