//! The checks that span a whole library.

use bom_core::{
    Diagnostic, Diagnostics, Span,
    codes::{DUPLICATE_DEFINITION, LIMIT_EXCEEDED},
    text::{join, quoted},
};
use foldhash::{HashMap, HashSet};

use crate::{Base, BaseKind, Class, Collection, Designation, codes, model::qualified};

const MOST_LABELS: usize = 1_000_000;

/// Whether the classes can be lowered.
pub(crate) fn classes(collections: &[Collection], faults: &mut Diagnostics) -> bool {
    let classes = || collections.iter().flat_map(|collection| &collection.classes);
    let designations = || classes().flat_map(|class| &class.designations);
    let mut labels = 0;
    for class in classes() {
        labels += class.parameters.common.len() * class.designations.len();
        if labels > MOST_LABELS {
            let problem =
                format!("the library has over {MOST_LABELS} common parts, counting each under all its designations");
            let fault = LIMIT_EXCEEDED.says(problem).at(&class.span);
            faults.push(fault.with_help("list only the usual sizes under `common`"));
            return false;
        }
    }
    let before = faults.len();
    unique("collection", collections.iter().map(|collection| (&collection.id, &collection.span)), faults);
    unique("class", classes().map(|class| (&class.id, &class.span)), faults);
    let has_unique_ids = faults.len() == before;
    unique_designations(classes(), faults);
    let mut groups = HashMap::default();
    for designation in designations() {
        let Some((safe, nice)) = designation.safe_group.as_ref().zip(designation.group.as_ref()) else { continue };
        let (first, span) = *groups.entry(safe).or_insert((nice, &designation.span));
        if first != nice {
            let fault = codes::NAME
                .says(format!("one group is called both {} and {}", quoted(first), quoted(nice)))
                .at(&designation.span);
            faults.push(fault.also(span, "its first member").with_help("write it the same in all its members"));
        }
    }
    same_labels(classes(), faults);
    has_unique_ids
}

fn defined_twice(kind: &str, id: &str, first: &Span, second: &Span) -> Diagnostic {
    let fault = DUPLICATE_DEFINITION.says(format!("the {kind} {} is defined twice", quoted(id))).at(second);
    fault.also(first, "first defined here").with_help("rename one of the two")
}

fn unique<'a>(kind: &str, ids: impl Iterator<Item = (&'a String, &'a Span)>, faults: &mut Diagnostics) {
    let mut seen = HashMap::default();
    for (id, span) in ids {
        faults.extend(seen.insert(id, span).map(|first| defined_twice(kind, id, first, span)));
    }
}

/// One standard may describe several classes, but a name belongs to one.
fn unique_designations<'a>(classes: impl Iterator<Item = &'a Class>, faults: &mut Diagnostics) {
    let mut seen = HashMap::default();
    for class in classes {
        // A class without a name or standard goes by its id, which is checked as that.
        for designation in class.designations.iter().filter(|own| own.span.range() != class.span.range()) {
            let Some((other, first)) = seen.insert(&designation.id, (class, designation)) else { continue };
            if std::ptr::eq(other, class) || !designation.is_same_standard(first) {
                faults.push(defined_twice("name or standard", &designation.id, &first.span, &designation.span));
            } else if other.id != class.id {
                let (name, classes) = (quoted(&designation.name), join([quoted(&other.id), quoted(&class.id)], "and"));
                let ways = join([qualified(other, first), qualified(class, designation)].map(|way| quoted(&way)), "or");
                let warning = codes::SHARED_STANDARD.says(format!("the standard {name} is in both {classes}"));
                let warning = warning.at(&designation.span).also(&first.span, "the other");
                faults.push(warning.with_help(format!("give each a suffix; until then, ask for {ways}")));
            }
        }
    }
}

fn same_labels<'a>(classes: impl Iterator<Item = &'a Class>, faults: &mut Diagnostics) {
    let (mut owners, mut reported) = (HashMap::<String, (&Class, &Designation)>::default(), HashSet::default());
    for class in classes {
        for part in class.common_parts() {
            for designation in &class.designations {
                let label = part.fill(&designation.label);
                let Some(&(other, theirs)) = owners.get(&label) else {
                    owners.insert(label, (class, designation));
                    continue;
                };
                // A label is usually made from the standard, so classes that share one may well share labels.
                let code =
                    if designation.is_same_standard(theirs) { &codes::SHARED_STANDARD } else { &codes::SAME_LABEL };
                if other.id != class.id && reported.insert((&other.id, &class.id, code.name())) {
                    let classes = join([quoted(&other.id), quoted(&class.id)], "and");
                    let fault = code.says(format!("{classes} both have a part labelled {}", quoted(&label)));
                    let fault = fault.at(&designation.span).also(&other.span, "the other class");
                    faults.push(
                        fault.with_help("put what tells them apart into a label").about(&class.id).about(&other.id),
                    );
                }
            }
        }
    }
}

pub(crate) fn bases(bases: &[Base], faults: &mut Diagnostics) {
    let mut seen = HashMap::default();
    for base in bases {
        let program = match base.kind {
            BaseKind::Module { .. } | BaseKind::Stl => "OpenSCAD",
            BaseKind::Function { .. } | BaseKind::Fcstd { .. } => "FreeCAD",
            _ => continue,
        };
        for class in &base.classes {
            if let Some(first) = seen.insert((program, &class.id), &base.span) {
                let fault = codes::BASE
                    .says(format!("two bases give {} its {program} geometry", quoted(&class.id)))
                    .at(&base.span);
                faults.push(fault.also(first, "the other").with_help("remove the class from one `classids`"));
            }
        }
    }
}
