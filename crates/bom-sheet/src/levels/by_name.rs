//! Levels where each row names what it is in: a parent, or a whole path.

use bom_core::text::quoted;
use foldhash::HashMap;

use super::is_placed;
use crate::{
    advice::{Fault, Faults},
    codes,
    columns::structure::{steps, without_instance},
    line::{Kind, Line},
    sameness::signature,
    vocabulary::Role,
};

/// What a parent column may call a row.
fn handles(line: &Line) -> impl Iterator<Item = String> {
    let mut handles = vec![
        line.name.to_lowercase(),
        line.text(Role::PartNumber).to_lowercase(),
        line.text(Role::Position).to_lowercase(),
    ];
    handles.dedup();
    handles.into_iter().filter(|handle| !handle.is_empty())
}

pub(super) fn parents(lines: &mut Vec<Line>, faults: &mut Faults) {
    count_contents_once(lines, faults);
    // The first row with each handle, and one of another part that has it too.
    let mut rows = HashMap::<String, (usize, Option<usize>)>::default();
    let placed: Vec<_> = (0..lines.len()).filter(|&at| is_placed(&lines[at])).collect();
    for &at in &placed {
        for handle in handles(&lines[at]) {
            let (first, rival) = rows.entry(handle).or_insert((at, None));
            if *first != at && rival.is_none() && signature(&lines[*first]) != signature(&lines[at]) {
                *rival = Some(at);
            }
        }
    }
    for at in placed {
        let (layout, name) = (lines[at].layout, lines[at].text(Role::Parent));
        if name.is_empty() {
            continue;
        }
        let &mut (parent, rival) = rows.entry(name.to_lowercase()).or_insert_with(|| {
            lines.push(Line::new(layout, None, name));
            (lines.len() - 1, None)
        });
        if let Some(rival) = rival {
            let problem = format!("the parent {} could be two rows", quoted(name));
            let fault =
                lines[at].fault(&codes::LEVEL, layout.column(Role::Parent), &problem, "give them different names");
            faults.push(Fault::from(
                fault.diagnostic.also(&lines[parent].span(), "this").also(&lines[rival].span(), "or this"),
            ));
        }
        lines[at].parent = Some(parent).filter(|&parent| parent != at);
    }
}

/// An export with a parent column may list an assembly's contents again each time that it lists the assembly.
fn count_contents_once(lines: &mut [Line], faults: &mut Faults) {
    let (mut listings, mut seen) = (HashMap::<String, usize>::default(), HashMap::default());
    let mut repeats = Vec::new();
    for (at, line) in lines.iter().enumerate().filter(|(_, line)| line.kind == Kind::Part) {
        let parent = line.text(Role::Parent).to_lowercase();
        let listing = listings.get(&parent).copied().unwrap_or(0);
        handles(line).for_each(|handle| *listings.entry(handle).or_default() += 1);
        let first = *seen.entry((parent, signature(line), line.count, &line.size)).or_insert(listing);
        repeats.extend((first != listing && first > 0).then_some(at));
    }
    for at in repeats {
        let line = &mut lines[at];
        let problem = format!("{} is listed again with its assembly, and is counted once in each", quoted(&line.name));
        faults.push(line.fault(
            &codes::DOUBTFUL_ROW,
            line.layout.column(Role::Parent),
            &problem,
            "list the contents of an assembly once",
        ));
        line.set(Kind::Note, "listed again with its assembly");
    }
}

/// A path lists the assemblies above a row, and may end with the row itself.
fn whole_path(line: &Line) -> Vec<String> {
    let path = line.text(Role::Path);
    let own_names = [&*line.name, line.text(Role::PartNumber)].into_iter().filter(|own| !own.is_empty());
    let ends_with = |own: &str| {
        let rest =
            path.strip_suffix(own).filter(|rest| rest.is_empty() || rest.trim_end().ends_with(['/', '\\', '>']))?;
        Some(steps(rest).chain([own]).map(String::from).collect())
    };
    own_names.into_iter().find_map(ends_with).unwrap_or_else(|| {
        // The last step of a path of instances is the row, perhaps with a version after its name.
        let own = (without_instance(path) == path
            || steps(path).last().is_none_or(|last| !last.starts_with(&*line.name)))
        .then_some(&*line.name);
        steps(path).chain(own).map(String::from).collect()
    })
}

pub(super) fn paths(lines: &mut Vec<Line>) {
    // A tree of steps: each node by its parent and its name, and the line that it stands for.
    let (mut nodes, mut tree) = (HashMap::default(), Vec::<(Option<usize>, String, Option<usize>)>::new());
    let mut ends = Vec::new();
    for (at, line) in lines.iter().enumerate().filter(|(_, line)| is_placed(line)) {
        let end = whole_path(line).into_iter().fold(None, |above, step| {
            Some(*nodes.entry((above, step.clone())).or_insert_with(|| {
                tree.push((above, step, None));
                tree.len() - 1
            }))
        });
        if let Some(end) = end {
            tree[end].2.get_or_insert(at);
            ends.push((at, end));
        }
    }
    for (node, (_, name, line)) in tree.iter_mut().enumerate().filter(|(_, (.., line))| line.is_none()) {
        *line = Some(lines.len());
        ends.push((lines.len(), node));
        lines.push(Line::new(lines[0].layout, None, name.clone()));
    }
    for (at, end) in ends {
        lines[at].parent = tree[end].0.and_then(|above| tree[above].2);
    }
}
