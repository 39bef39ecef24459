//! The checks that span a whole library.

use bom_core::{
    Diagnostics, Span,
    codes::{DUPLICATE_DEFINITION, LIMIT_EXCEEDED},
    text::quoted,
};
use foldhash::{HashMap, HashSet};

use crate::{Base, BaseKind, Class, Collection, codes};

const MOST_LABELS: usize = 1_000_000;

/// Whether the classes can be lowered.
pub(crate) fn classes(collections: &[Collection], faults: &mut Diagnostics) -> bool {
    let classes = || collections.iter().flat_map(|collection| &collection.classes);
    let designations = || classes().flat_map(|class| &class.designations);
    let mut labels = 0;
    for class in classes() {
        labels += class.parameters.common.len() * class.designations.len();
        if labels > MOST_LABELS {
            let fault = LIMIT_EXCEEDED.says(format!("the library has over {MOST_LABELS} common parts")).at(&class.span);
            faults.push(fault.with_help("list only the usual sizes under `common`"));
            return false;
        }
    }
    let before = faults.len();
    unique("collection", collections.iter().map(|collection| (&collection.id, &collection.span)), faults);
    unique("class", classes().map(|class| (&class.id, &class.span)), faults);
    let has_unique_ids = faults.len() == before;
    // In 0.3 a class without a standard goes by its id, which has just been checked.
    let named = classes().flat_map(|class| {
        class.designations.iter().filter(|designation| designation.span.range() != class.span.range())
    });
    unique("name or standard", named.map(|designation| (&designation.id, &designation.span)), faults);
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

fn unique<'a>(kind: &str, ids: impl Iterator<Item = (&'a String, &'a Span)>, faults: &mut Diagnostics) {
    let mut seen = HashMap::default();
    for (id, span) in ids {
        if let Some(first) = seen.insert(id, span) {
            let fault = DUPLICATE_DEFINITION.says(format!("the {kind} {} is defined twice", quoted(id))).at(span);
            faults.push(fault.also(first, "first defined here").with_help("rename one of the two"));
        }
    }
}

fn same_labels<'a>(classes: impl Iterator<Item = &'a Class>, faults: &mut Diagnostics) {
    let (mut owners, mut reported) = (HashMap::<String, &Class>::default(), HashSet::default());
    for class in classes {
        for part in class.common_parts() {
            for designation in &class.designations {
                let label = part.fill(&designation.label);
                match owners.get(&label) {
                    Some(other) if other.id != class.id && reported.insert((&other.id, &class.id)) => {
                        let message = format!(
                            "{} and {} both have a part labelled {}",
                            quoted(&other.id),
                            quoted(&class.id),
                            quoted(&label)
                        );
                        let fault =
                            codes::SAME_LABEL.says(message).at(&designation.span).also(&other.span, "the other class");
                        faults.push(
                            fault.with_help("put what tells them apart into a label").about(&class.id).about(&other.id),
                        );
                    }
                    Some(_) => {}
                    None => drop(owners.insert(label, class)),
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
