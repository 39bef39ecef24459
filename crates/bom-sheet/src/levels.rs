//! Which row contains which: by a level, an outline numbering, a path or a parent.

use bom_core::{Diagnostics, text::quoted};
use foldhash::HashMap;

use crate::{codes, rows::Line, vocabulary::Role};

/// A row, or an assembly that rows name without its having a row.
pub(crate) struct Node<'a> {
    pub(crate) line: Option<Line<'a>>,
    pub(crate) name: &'a str,
    pub(crate) parent: Option<usize>,
}

/// The nodes of one table, and the column of numbering if that gave its levels.
pub(crate) fn arrange<'a>(mut lines: Vec<Line<'a>>, faults: &mut Diagnostics) -> (Vec<Node<'a>>, Option<usize>) {
    let Some(columns) = lines.first().map(|line| line.columns) else { return (Vec::new(), None) };
    count_contents_once(&mut lines, faults);
    let has = |role| lines.iter().any(|line| !line.text(role).is_empty());
    let (mut named, mut numbering) = (Vec::new(), None);
    let outline = |role| by_outline(&lines, role);
    let parents = if has(Role::Level) {
        outline(Role::Level).unwrap_or_else(|| by_level(&lines, faults))
    } else if has(Role::Parent) {
        by_parent(&lines, &mut named, faults)
    } else if has(Role::Path) {
        by_path(&lines, &mut named)
    } else if let Some(parents) = outline(Role::Position) {
        numbering = columns.get(Role::Position);
        parents
    } else {
        faults.extend(indentation(&lines));
        vec![None; lines.len()]
    };
    let rows = lines.into_iter().zip(parents).map(|(line, parent)| Node { name: line.name, line: Some(line), parent });
    (rows.chain(named.into_iter().map(|(name, parent)| Node { line: None, name, parent })).collect(), numbering)
}

/// An export with a parent column may list an assembly's contents again each time that it lists the assembly.
fn count_contents_once(lines: &mut [Line], faults: &mut Diagnostics) {
    let (mut listings, mut seen) = (HashMap::<String, usize>::default(), HashMap::default());
    for line in
        lines.iter_mut().filter(|line| line.columns.get(Role::Parent).is_some() && line.text(Role::Level).is_empty())
    {
        let parent = line.text(Role::Parent).to_lowercase();
        let listing = listings.get(&parent).copied().unwrap_or(0);
        for key in [line.name, line.text(Role::PartNumber)].into_iter().filter(|key| !key.is_empty()) {
            *listings.entry(key.to_lowercase()).or_default() += 1;
        }
        let first =
            *seen.entry((parent, crate::items::identity(line), line.count, line.size.clone())).or_insert(listing);
        if first != listing && first > 0 {
            let problem =
                format!("{} is listed again with its assembly, and is counted once in each", quoted(line.name));
            faults.push(line.fault(
                &codes::DOUBTFUL_ROW,
                line.columns.get(Role::Parent),
                &problem,
                "list the contents of an assembly once",
            ));
            line.count = Some(bom_core::Quantity::ZERO);
        }
    }
}

/// `1.2.3` is within the last `1.2`. Nothing if no row is within another, or one has no such row above it.
fn by_outline(lines: &[Line], role: Role) -> Option<Vec<Option<usize>>> {
    let (mut latest, mut parents) = (HashMap::<String, usize>::default(), Vec::new());
    for (at, line) in lines.iter().enumerate() {
        let number = line.text(role).trim_end_matches('.').trim_end_matches(".0");
        // A spreadsheet may show 1.1 as 1,1, and keeps 1.10 as 1.1.
        let above = number.rsplit_once(['.', ',']).map(|(above, _)| above);
        let find = |above: &str| latest.get(&above.replace(',', ".")).copied();
        parents.push(
            above.and_then(|above| {
                find(above).or_else(|| find(above.strip_suffix('0').filter(|_| above.contains('.'))?))
            }),
        );
        if above.is_some_and(str::is_empty) {
            return None;
        }
        latest.insert(number.replace(',', "."), at);
    }
    parents.iter().any(Option::is_some).then_some(parents)
}

fn by_level(lines: &[Line], faults: &mut Diagnostics) -> Vec<Option<usize>> {
    let (mut open, mut parents) = (Vec::<(u32, usize)>::new(), Vec::new());
    for (at, line) in lines.iter().enumerate() {
        let (text, column) = (line.text(Role::Level), line.columns.get(Role::Level));
        let Ok(level) = text.trim_end_matches(".0").trim_matches(['.', '-', ' ']).parse::<u32>() else {
            let problem = format!(
                "the level of {} is {}",
                quoted(line.name),
                if text.is_empty() { "missing".into() } else { quoted(text) }
            );
            faults.extend(line.count.map(|_| {
                line.fault(&codes::LEVEL, column, &problem, "write a whole number, or pass `--column level=none`")
            }));
            parents.push(None);
            continue;
        };
        while open.pop_if(|(above, _)| *above >= level).is_some() {}
        if let Some((above, _)) = open.last().filter(|(above, _)| level - above > 1) {
            let problem = format!("{} is at level {level}, right under level {above}", quoted(line.name));
            faults.push(line.fault(
                &codes::LEVEL,
                column,
                &problem,
                "is the row of an assembly missing, or filtered out?",
            ));
        }
        parents.push(open.last().map(|&(_, parent)| parent));
        open.push((level, at));
    }
    parents
}

type Named<'a> = Vec<(&'a str, Option<usize>)>;

fn by_parent<'a>(lines: &[Line<'a>], named: &mut Named<'a>, faults: &mut Diagnostics) -> Vec<Option<usize>> {
    let mut rows = HashMap::<String, (usize, Option<usize>)>::default();
    for (at, line) in lines.iter().enumerate() {
        for key in [line.name, line.text(Role::PartNumber), line.text(Role::Position)]
            .into_iter()
            .filter(|key| !key.is_empty())
        {
            let (first, rival) = rows.entry(key.to_lowercase()).or_insert((at, None));
            *rival = rival.or((crate::items::identity(&lines[*first]) != crate::items::identity(line)).then_some(at));
        }
    }
    let parent = |(at, line): (usize, &Line<'a>)| {
        let name = Some(line.columns.text(line.row, Role::Parent)).filter(|name| !name.is_empty())?;
        let &mut (parent, rival) = rows.entry(name.to_lowercase()).or_insert_with(|| {
            named.push((name, None));
            (lines.len() + named.len() - 1, None)
        });
        if let Some(rival) = rival {
            let fault = line.fault(
                &codes::LEVEL,
                line.columns.get(Role::Parent),
                &format!("the parent {} could be two rows", quoted(name)),
                "give them different names",
            );
            faults.push(fault.also(&lines[parent].span(), "this").also(&lines[rival].span(), "or this"));
        }
        (parent != at).then_some(parent)
    };
    lines.iter().enumerate().map(parent).collect()
}

/// A path lists the assemblies above a row, and may end with the row itself.
fn by_path<'a>(lines: &[Line<'a>], named: &mut Named<'a>) -> Vec<Option<usize>> {
    let steps = |line: &Line<'a>| {
        let path = line.columns.text(line.row, Role::Path);
        let own = [line.name, line.columns.text(line.row, Role::PartNumber)].into_iter().filter(|own| !own.is_empty());
        let ends_with = |own: &'a str| {
            path.strip_suffix(own)
                .filter(|rest| rest.is_empty() || rest.trim_end().ends_with(['/', '\\', '>']))
                .map(|rest| (rest, own))
        };
        let (above, own) = own.into_iter().find_map(ends_with).unwrap_or((path, line.name));
        above
            .split(['/', '\\', '>'])
            .map(str::trim)
            .filter(|step| !step.is_empty())
            .take(100)
            .chain([own])
            .collect::<Vec<_>>()
    };
    let paths: Vec<_> = lines.iter().map(steps).collect();
    let mut nodes: HashMap<_, _> = paths.iter().enumerate().rev().map(|(at, path)| (&path[..], at)).collect();
    let mut parents = Vec::new();
    for path in &paths {
        let step = |parent, length: usize| {
            Some(*nodes.entry(&path[..length]).or_insert_with(|| {
                named.push((path[length - 1], parent));
                lines.len() + named.len() - 1
            }))
        };
        parents.push((1..path.len()).fold(None, step));
    }
    parents
}

fn indentation(lines: &[Line]) -> Option<bom_core::Diagnostic> {
    let is_indented = |line: &&Line| {
        line.count.is_some()
            && line
                .columns
                .naming
                .first()
                .and_then(|&column| line.row.cells.get(column))
                .is_some_and(|cell| cell.is_indented)
    };
    let line = lines.iter().skip_while(|line| line.count.is_none() || is_indented(line)).find(is_indented)?;
    let problem =
        format!("{} is indented, but no column gives levels, so every row counts as a part", quoted(line.name));
    Some(line.fault(
        &codes::DOUBTFUL_ROW,
        line.columns.naming.first().copied(),
        &problem,
        "add a level column, or export with numbering like 1.2",
    ))
}
