//! Levels where a run of rows belongs to one assembly: by a column of types, a multiplier, or a heading.

use bom_core::{Quantity, text::quoted};
use foldhash::HashMap;

use super::is_placed;
use crate::{
    advice::{Faults, Flag},
    codes,
    line::{Kind, Line},
    options::NONE,
    vocabulary::{Role, words},
};

pub(super) fn types(lines: &mut [Line], faults: &mut Faults) {
    let placed: Vec<_> = (0..lines.len()).filter(|&at| is_placed(&lines[at])).collect();
    let is_marked = |line: &Line| words::ASSEMBLY.is(line.text(Role::Type));
    // An assembly right above the first other one is the whole machine.
    let machine = match placed[..] {
        [first, second, ..] if is_marked(&lines[first]) && is_marked(&lines[second]) => Some(first),
        _ => None,
    };
    let mut open = None;
    for (place, &at) in placed.iter().enumerate().filter(|(_, at)| Some(**at) != machine) {
        let line = &lines[at];
        let is_empty = is_marked(line) && placed.get(place + 1).is_none_or(|&next| is_marked(&lines[next]));
        if is_empty && line.kind == Kind::Part {
            let problem = format!(
                "{} is marked as an assembly and has no parts beneath it, so it counts as a part",
                quoted(&line.name)
            );
            faults.push(line.fault(
                &codes::DOUBTFUL_ROW,
                line.layout.column(Role::Type),
                &problem,
                "add a column `Level`",
            ));
        }
        let follows_its_assembly = open.is_some() && open == place.checked_sub(1).map(|before| placed[before]);
        if is_marked(line)
            || line.kind == Kind::Heading
            || line.row.is_some_and(|row| row.follows_gap) && !follows_its_assembly
        {
            open = None;
        }
        let opens = is_marked(line).then_some(at);
        lines[at].parent = open.or(machine);
        open = open.or(opens);
    }
}

/// The multiplier that a row states. One that cannot be read is an error.
fn multiplier(line: &Line, faults: &mut Faults) -> Option<Quantity> {
    let column = line.layout.column(Role::Multiplier)?;
    let text = Some(line.text_at(column)).filter(|text| !text.is_empty())?;
    let number = line.number_at(column);
    if number.is_none() && line.kind == Kind::Part {
        let problem = format!("the multiplier of {} is {}", quoted(&line.name), quoted(text));
        let fault = line.fault(&codes::QUANTITY, Some(column), &problem, "write a number");
        faults.push(fault.or_pass([Flag::Column(Role::Multiplier, NONE.into())], ""));
    }
    number
}

/// Rows with a multiplier go into their assembly if a column or a heading names one, and are multiplied if not.
pub(super) fn multiply(lines: &mut Vec<Line>, faults: &mut Faults) {
    let Some(layout) = lines.first().map(|line| line.layout).filter(|layout| layout.has(Role::Multiplier)) else {
        return;
    };
    let is_flat = lines.iter().all(|line| line.parent.is_none());
    let stated: Vec<_> = lines.iter().map(|line| multiplier(line, faults).filter(|_| is_placed(line))).collect();
    let mut assemblies = HashMap::default();
    // The heading or assembly whose multiplier holds for rows that state none.
    let mut open: Option<(&str, Quantity, usize)> = None;
    for (at, stated) in stated.into_iter().enumerate() {
        if lines[at].kind == Kind::Heading {
            lines[at].count = stated;
            open = stated.map(|times| ("", times, at));
            if stated == Some(Quantity::ZERO) {
                lines[at].set(Kind::NotFitted, "multiplier 0");
            }
            continue;
        }
        let Some(count) = lines[at].count else { continue };
        let name = if is_flat { lines[at].text(Role::Assembly) } else { "" };
        let inherited = open.filter(|&(own, times, _)| {
            is_flat && (name.is_empty() || own.is_empty() || name == own) && stated.is_none_or(|stated| stated == times)
        });
        // Without a name of its own, a row with a multiplier is only in the open assembly if a heading opened it.
        if let Some((_, _, parent)) =
            inherited.filter(|(own, ..)| own.is_empty() || !name.is_empty() || stated.is_none())
        {
            lines[at].parent = Some(parent);
        } else if stated == Some(Quantity::ZERO) {
            lines[at].set(Kind::NotFitted, "multiplier 0");
        } else if name.is_empty() {
            lines[at].count = count.times(stated.unwrap_or(Quantity::ONE)).ok();
        } else {
            let times = stated.unwrap_or(Quantity::ONE);
            let parent = *assemblies.entry((name, times)).or_insert_with(|| {
                lines.push(Line { count: Some(times), ..Line::new(layout, None, name) });
                lines.len() - 1
            });
            lines[at].parent = Some(parent);
            open = Some((name, times, parent));
        }
    }
}

/// Puts each top-level row into an assembly that is named by its heading, or by its column of assemblies. False if
/// there is neither.
pub(crate) fn make_assemblies_of_headings(lines: &mut Vec<Line>) -> bool {
    let mut assemblies = HashMap::default();
    for at in 0..lines.len() {
        let line = &lines[at];
        let name = Some(line.text(Role::Assembly)).filter(|name| !name.is_empty()).or(line.section);
        let Some(name) = name.filter(|_| line.parent.is_none() && line.row.is_some() && line.kind != Kind::Heading)
        else {
            continue;
        };
        let layout = line.layout;
        lines[at].parent = Some(*assemblies.entry(name).or_insert_with(|| {
            lines.push(Line::new(layout, None, name.trim_end_matches(':')));
            lines.len() - 1
        }));
    }
    !assemblies.is_empty()
}
