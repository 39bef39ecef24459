use crate::{Bom, Diagnostics, Measure, Quantity, Span, codes, text::quoted};

/// Gives each measured item the unit of its totals, and checks that every use can be added in that unit.
pub(super) fn settle(bom: &mut Bom, faults: &mut Diagnostics) {
    for edge in bom.graph.edge_indices() {
        if bom.graph[edge].details.as_ref().is_some_and(|details| details.measure.is_some()) {
            let child = bom.graph.raw_edges()[edge.index()].target();
            bom.graph[child].measured_by.get_or_insert(edge);
        }
    }
    for item in bom.items() {
        let Some(unit) = item.unit() else { continue };
        let id = quoted(item.id());
        let origin = match item.data().measured_by {
            Some(edge) if item.measure().is_none() => bom.graph[edge].span.as_ref(),
            _ => item.span(),
        };
        require_positive(item.measure(), &id, item.span(), faults);
        for used in item.used_in() {
            require_positive(used.own_measure(), &id, used.span(), faults);
            let (message, help) = match used.measure().map(Measure::unit) {
                Some(here) if here.converts_to(unit) => continue,
                Some(here) => (
                    format!("{id} is measured in {here} here and in {unit} elsewhere, which do not add up"),
                    "use units of one kind, or make two items",
                ),
                None => (
                    format!("{id} has no size here, but is measured in {unit} elsewhere"),
                    "give this use a quantity and a unit, or give the item a size of its own",
                ),
            };
            let error = codes::UNIT_MISMATCH.says(message).at(used.span());
            faults.push(error.also(origin, format!("measured in {unit}")).with_help(help));
        }
    }
}

pub(super) fn require_positive(measure: Option<&Measure>, id: &str, span: Option<&Span>, faults: &mut Diagnostics) {
    if let Some(measure) = measure.filter(|measure| measure.amount() <= Quantity::ZERO) {
        let error = codes::INVALID_NUMBER.says(format!("a piece of {id} measures {measure}")).at(span);
        faults.push(error.with_help("a size is above 0"));
    }
}
