//! The ids of items. Where several would share one, what tells them apart is added, so that no id depends on the order
//! of the rows.

use foldhash::HashMap;

use crate::{
    item::Item,
    sameness::{category_of_bare_size, is_a_number, sort_of_bare_value},
    vocabulary::Role,
};

const LONGEST_SUFFIX: usize = 40;

/// Gives out ids, with a number where one is taken.
#[derive(Default)]
pub(crate) struct Names(HashMap<String, usize>);

impl Names {
    pub(crate) fn unique(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.0.contains_key(&name) {
            let uses = self.0.entry(wanted.into()).or_default();
            *uses += 1;
            name = format!("{wanted}-{uses}");
        }
        self.0.insert(name.clone(), 1);
        name
    }
}

fn plain_id<'i>(item: &'i Item) -> &'i str {
    let numbers = [Role::PartNumber, Role::Mpn].map(|role| item.first.text(role));
    numbers.into_iter().find(|number| is_a_number(number)).unwrap_or(&item.first.name)
}

/// The name, and then each cell that identifies.
fn marks<'i>(item: &'i Item) -> Vec<&'i str> {
    let line = item.first;
    let columns = line.layout.attributes.iter().filter(|attribute| attribute.identifies);
    [&*line.name]
        .into_iter()
        .chain(columns.map(|attribute| line.text_at(attribute.column)))
        .chain(category_of_bare_size(line))
        .chain(line.section.map(|heading| heading.trim_end_matches(':')))
        .chain(sort_of_bare_value(line))
        .collect()
}

/// The id of each of `wanted`, and the names that are then taken.
pub(crate) fn assign(items: &[Item], wanted: &[usize]) -> (Vec<(usize, String)>, Names) {
    let mut sorted: Vec<_> = wanted.iter().map(|&at| (plain_id(&items[at]), at)).collect();
    sorted.sort_unstable();
    let (mut names, mut ids) = (Names::default(), Vec::with_capacity(sorted.len()));
    let (single, shared): (Vec<_>, Vec<_>) = sorted.chunk_by(|a, b| a.0 == b.0).partition(|group| group.len() == 1);
    ids.extend(single.into_iter().flatten().map(|&(id, at)| (at, names.unique(id))));
    for group in shared {
        let mut members: Vec<_> = group.iter().map(|&(_, at)| (!items[at].is_leaf(), marks(&items[at]), at)).collect();
        members.sort_unstable();
        let differs = |&place: &usize| members.iter().any(|(_, marks, _)| marks.get(place) != members[0].1.get(place));
        let telling = (0..members[0].1.len()).find(differs);
        for (_, marks, at) in &members {
            let mark = telling
                .and_then(|place| marks.get(place))
                .filter(|mark| !["", group[0].0].contains(mark) && mark.len() <= LONGEST_SUFFIX);
            ids.push((*at, names.unique(&mark.map_or(group[0].0.into(), |mark| format!("{}-{mark}", group[0].0)))));
        }
    }
    (ids, names)
}
