//! Finds what was probably meant otherwise: a misspelt leaf, or a size in the wrong place.

use bom_core::{Bom, Diagnostic, Span, text::quoted};

use crate::codes;

/// Every unused feature is compared with every undeclared leaf, up to this many pairs.
const MOST_COMPARISONS: usize = 2_000_000;

pub(super) fn misspelt(bom: &Bom, undeclared: &[(String, Option<Span>)]) -> Vec<Diagnostic> {
    let unused = bom.top_level();
    // A lone top-level feature holds every leaf, and cannot be meant to hold itself.
    if unused.len() < 2 {
        return Vec::new();
    }
    let leaves: Vec<_> = undeclared.iter().map(|(id, span)| (id, span, simplified(id))).collect();
    let mut warnings = Vec::new();
    for feature in unused.into_iter().take((MOST_COMPARISONS / leaves.len().max(1)).max(20)) {
        let wanted = simplified(feature.id());
        let is_elsewhere =
            |id: &str| bom.get(id).is_some_and(|leaf| leaf.used_in().any(|used| used.parent() != feature));
        let near = leaves.iter().filter_map(|(id, span, spelled)| Some((distance(&wanted, spelled)?, id, span)));
        if let Some((_, id, span)) =
            near.filter(|(_, id, _)| is_elsewhere(id)).min_by_key(|&(distance, id, _)| (distance, id))
        {
            let message = format!("{} is never declared, and {} is never used", quoted(id), quoted(feature.id()));
            let help = format!("did you mean {}? If not, declare the leaf with `is empty`", quoted(feature.id()));
            let warning = codes::MISSPELT.says(message).at(*span).also(feature.span(), "declared here").with_help(help);
            warnings.push(warning.about(*id).about(feature.id()));
        }
    }
    warnings
}

fn simplified(name: &str) -> String {
    name.to_lowercase().replace(['_', ' '], "-")
}

fn distance(a: &str, b: &str) -> Option<usize> {
    let reach = match a.len().max(b.len()) {
        0..3 | 200.. => 0,
        3..9 => 1,
        _ => 2,
    };
    let comparable = reach > 0 && a.len().abs_diff(b.len()) <= reach;
    if a == b { Some(0) } else { comparable.then(|| strsim::osa_distance(a, b)).filter(|&distance| distance <= reach) }
}

/// The size of a choice, or of a feature that only wraps another, says nothing of what is bought.
pub(super) fn lost_sizes(bom: &Bom) -> impl Iterator<Item = Diagnostic> {
    let wraps = |item: &bom_core::Item| {
        item.contents().len() == 1
            && item.contents().all(|used| used.own_measure().is_none() && used.child().unit().is_some())
    };
    bom.items().filter(move |item| item.unit().is_some() && (item.is_choice() || wraps(item))).map(|item| {
        let measuring = item.used_in().find(|used| used.own_measure().is_some());
        let warning = codes::DOUBTFUL_ATTRIBUTE
            .says(format!("the size of {} is not passed on to what it holds", quoted(item.id())));
        let help = "give the size where the part itself is named, as in `steel [quantity=500] [unit=\"mm\"] | …`";
        warning.at(measuring.map_or(item.span(), |used| used.span())).with_help(help).about(item.id())
    })
}
