//! The common combinations of a class's free parameters.

use bom_core::{
    Span, Value,
    codes::LIMIT_EXCEEDED,
    text::{counted, join, quoted},
};
use foldhash::HashSet;

use super::Reader;
use crate::{Kind, Parameter, Parameters, codes, yaml::Node};

pub(crate) const MOST_PARTS: usize = 100_000;

fn every_value(parameter: &Parameter) -> Option<Vec<Value>> {
    match parameter.kind {
        Kind::Bool => Some(vec![true.into(), false.into()]),
        _ => Some(parameter.choices.as_ref()?.iter().map(|key| key.as_str().into()).collect()),
    }
}

pub(super) fn read(
    reader: &mut Reader,
    written: Option<&Node>,
    parameters: &Parameters,
    class: &Span,
) -> Vec<Vec<Value>> {
    let tuples: Vec<Vec<Vec<Value>>> = match written {
        None => parameters.free().map(every_value).collect::<Option<_>>().into_iter().collect(),
        _ => reader.list(written, "`common`").iter().filter_map(|node| tuple(reader, node, parameters)).collect(),
    };
    let size = |tuple: &Vec<Vec<Value>>| tuple.iter().map(Vec::len).fold(1, usize::saturating_mul);
    let count = tuples.iter().map(size).fold(0, usize::saturating_add);
    if count > MOST_PARTS || count * parameters.all().len() > 30 * MOST_PARTS {
        let problem =
            format!("`common` stands for too many parts; the limit is {MOST_PARTS}, and less with over 30 parameters");
        reader.report(
            &LIMIT_EXCEEDED,
            written.map_or(class, |node| &node.span),
            &problem,
            "list only the usual sizes under `common`",
        );
        return Vec::new();
    }
    let combinations = tuples.iter().flat_map(|tuple| {
        (0..size(tuple)).map(move |mut number| {
            let mut pick = |values: &Vec<Value>| {
                let value = values[number % values.len()].clone();
                number /= values.len();
                value
            };
            let mut values: Vec<_> = tuple.iter().rev().map(&mut pick).collect();
            values.reverse();
            values
        })
    });
    let mut seen = HashSet::default();
    combinations.filter(|values| tuples.len() == 1 && written.is_none() || seen.insert(values.clone())).collect()
}

fn tuple(reader: &mut Reader, node: &Node, parameters: &Parameters) -> Option<Vec<Vec<Value>>> {
    let elements = node.each();
    if elements.len() != parameters.free().len() {
        let problem = format!(
            "a tuple of `common` has {} for {}",
            counted(elements.len(), "element"),
            counted(parameters.free().len(), "free parameter")
        );
        let help = format!(
            "give a list, or \":\", for each of {}",
            join(parameters.free().map(|free| quoted(&free.name)), "and")
        );
        reader.report(&codes::ROW_LENGTH, &node.span, &problem, help);
        return None;
    }
    let values = |(element, parameter): (&Node, &Parameter)| {
        if element.as_text() == Some(":") {
            return every_value(parameter).unwrap_or_else(|| {
                let problem = format!(
                    "\":\" in `common` cannot stand for all values of {}, which is not discrete",
                    quoted(&parameter.name)
                );
                reader.report(&codes::VALUE, &element.span, &problem, "list the values");
                Vec::new()
            });
        }
        let value = |node: &Node| {
            let accepted = parameter.accept(reader.scalar(node, "a value of `common`")?);
            accepted
                .map_err(|(problem, help)| {
                    reader.report(&codes::VALUE, &node.span, &format!("in `common`, {problem}"), help)
                })
                .ok()
        };
        element.each().iter().filter_map(value).collect()
    };
    Some(elements.iter().zip(parameters.free()).map(values).collect())
}
