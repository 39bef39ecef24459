//! Levels by how deep each row stands: level numbers, an outline numbering, indentation or groups of rows.

use bom_core::text::quoted;
use foldhash::HashMap;

use super::is_placed;
use crate::{
    advice::{Faults, Flag},
    codes,
    columns::structure::level,
    line::{Kind, Line},
    options::NONE,
    vocabulary::{Role, folded, words},
};

/// A line's position, and its depth.
type Depths = Vec<(usize, u32)>;

/// A list seldom has more of one assembly, such as the legs of a robot.
const MOST_LIKE_ASSEMBLIES: u32 = 8;

/// What draws a tree before a name.
const BRANCHES: [char; 12] = [' ', '.', '-', '>', '|', '│', '├', '└', '─', '↳', '·', '\u{3000}'];

/// `1.2.3` is within `1.2`: the last before it, or else the first after it. False if no row is within another.
pub(super) fn outline(lines: &mut [Line], role: Role) -> bool {
    // A spreadsheet may show 1.1 as 1,1.
    let number = |line: &Line| line.text(role).trim_end_matches('.').trim_end_matches(".0").replace(',', ".");
    if !lines.iter().any(|line| line.text(role).contains(['.', ',']))
        || lines.iter().any(|line| line.text(role).starts_with('.'))
    {
        return false;
    }
    let numbers: Vec<_> =
        lines.iter().enumerate().filter(|(_, line)| is_placed(line)).map(|(at, line)| (at, number(line))).collect();
    // `7.5` alone is a row that was put in between 7 and 8.
    let is_first_within = |number: &str| number.rsplit_once('.').is_some_and(|(_, last)| last.trim_matches('0') == "1");
    if !numbers.iter().any(|(_, number)| is_first_within(number)) {
        return false;
    }
    let mut rows: HashMap<_, _> = numbers.iter().rev().map(|(at, number)| (number.as_str(), *at)).collect();
    let mut is_nested = false;
    for (at, number) in &numbers {
        let above = number.rsplit_once('.').map(|(above, _)| above);
        // A spreadsheet keeps 1.10 as 1.1.
        let shortened = above.filter(|above| above.contains('.')).and_then(|above| above.strip_suffix('0'));
        lines[*at].parent = [above, shortened].into_iter().flatten().find_map(|above| rows.get(above).copied());
        is_nested |= lines[*at].parent.is_some();
        rows.insert(number, *at);
    }
    put_under_item_zero(lines, &numbers);
    is_nested
}

/// Above items that are all assemblies, item 0 is the machine itself.
fn put_under_item_zero(lines: &mut [Line], numbers: &[(usize, String)]) {
    let [(machine, first), others @ ..] = numbers else { return };
    let parents: foldhash::HashSet<_> = lines.iter().filter_map(|line| line.parent).collect();
    let tops = || others.iter().filter(|(at, _)| lines[*at].parent.is_none());
    let are_assemblies = tops().all(|(at, number)| number.is_empty() || parents.contains(at));
    if first == "0" && !parents.contains(machine) && are_assemblies {
        for at in tops().map(|(at, _)| *at).collect::<Vec<_>>() {
            lines[at].parent = Some(*machine);
        }
    }
}

pub(super) fn level_numbers(lines: &mut [Line], faults: &mut Faults) {
    let mut depths = Depths::new();
    for (at, line) in lines.iter().enumerate().filter(|(_, line)| is_placed(line)) {
        let text = line.text(Role::Level);
        match level(text) {
            Some(level) => depths.push((at, level)),
            None if line.kind == Kind::Part => {
                let written = if text.is_empty() { "missing".into() } else { quoted(text) };
                let problem = format!("the level of {} is {written}", quoted(&line.name));
                let fault =
                    line.fault(&codes::LEVEL, line.layout.column(Role::Level), &problem, "write a whole number");
                faults.push(fault.or_pass([Flag::Column(Role::Level, NONE.into())], "for a flat list"));
            }
            None => {}
        }
    }
    for (at, level, above) in nest(lines, depths).into_iter().filter(|(_, level, above)| level - above > 1) {
        let problem = format!("{} is at level {level}, right under level {above}", quoted(&lines[at].name));
        let help = "is the row of an assembly missing, or filtered out?";
        faults.push(lines[at].fault(&codes::LEVEL, lines[at].layout.column(Role::Level), &problem, help));
    }
}

/// Assemblies stand beneath their parts if the list starts deep and ends at the top.
fn has_parents_last(depths: &Depths) -> bool {
    let top = depths.iter().map(|&(_, depth)| depth).min();
    depths.first().map(|first| first.1) > top && depths.last().map(|last| last.1) == top
}

/// Puts each line within the nearest shallower one. Gives the position, the depth and the parent's depth of each.
fn nest(lines: &mut [Line], mut depths: Depths) -> Vec<(usize, u32, u32)> {
    if has_parents_last(&depths) {
        depths.reverse();
    }
    let (mut open, mut nested) = (Depths::new(), Vec::new());
    for (at, depth) in depths {
        while open.pop_if(|(_, above)| *above >= depth).is_some() {}
        lines[at].parent = open.last().map(|&(parent, _)| parent);
        nested.extend(open.last().map(|&(_, above)| (at, depth, above)));
        open.push((at, depth));
    }
    nested
}

/// Levels from the way that the rows are set out. Says which way, if a row with a quantity holds others.
pub(super) fn layout_of_rows(lines: &mut [Line], faults: &mut Faults) -> Option<&'static str> {
    let layout = lines.first()?.layout;
    let depths = |lines: &[Line], depth: &dyn Fn(&Line) -> Option<u32>| -> Depths {
        lines
            .iter()
            .enumerate()
            .filter(|(_, line)| is_placed(line))
            .filter_map(|(at, line)| Some((at, depth(line)?)))
            .collect()
    };
    if layout.table.is_list() {
        // Markdown wants more indentation for a sub-list than many give it.
        let nested = depths(lines, &|line| Some(margin(line)));
        demote_remarks(lines, &nested, faults);
        return try_depths(lines, depths(lines, &|line| Some(margin(line)))).then_some("nested lists");
    }
    if !has_subtotal_groups(lines) && try_depths(lines, depths(lines, &|line| Some(line.row?.depth.into()))) {
        return Some("grouped rows");
    }
    let is_step = |&column: &usize| {
        words::LEVEL.any(&layout.words(column)) && folded(layout.table.header.text(column)).len() == 2
    };
    let steps: Vec<_> = (0..layout.table.width()).filter(is_step).collect();
    let step = |line: &Line| steps.iter().rposition(|&column| !line.text_at(column).is_empty())?.try_into().ok();
    if steps.len() > 1 && try_depths(lines, depths(lines, &step)) {
        return Some("a column for each");
    }
    let indented = depths(lines, &|line| Some(indentation(line)));
    let least = indented.iter().filter(|(at, _)| lines[*at].kind == Kind::Part).map(|&(_, depth)| depth).min()?;
    // One space is a slip of the hand, and so may one indented row be.
    let deeper: Vec<_> =
        indented.iter().filter(|&&(at, depth)| depth > least + 1 && lines[at].kind == Kind::Part).collect();
    if let [&(only, _)] = deeper[..] {
        let problem = format!("only {} is indented, so every row counts as a part", quoted(&lines[only].name));
        faults.push(lines[only].fault(
            &codes::DOUBTFUL_ROW,
            None,
            &problem,
            "remove the indentation, or add a column `Level`",
        ));
    }
    let is_meant = deeper.len() > 1;
    let steps = indented.iter().map(|&(at, depth)| (at, if depth == least + 1 { least } else { depth })).collect();
    (is_meant && try_depths(lines, steps)).then(|| {
        lines.iter_mut().for_each(strip_branches);
        "indentation"
    })
}

/// How deep the item of a list is, by its nesting and by its indentation in steps of two spaces.
fn margin(line: &Line) -> u32 {
    let span = line.span();
    let text = span.source().text();
    let start = text[..span.range().start].rfind('\n').map_or(0, |end| end + 1);
    let widths =
        text[start..].bytes().map_while(|byte| [(b' ', 1), (b'\t', 4)].into_iter().find(|(blank, _)| *blank == byte));
    widths.map(|(_, width)| width).sum::<u32>() / 2 + line.row.map_or(0, |row| u32::from(row.depth))
}

/// In a list, an item without a count is a heading above deeper items, and a remark beneath a part. Items whose counts
/// add up to that of the part above them say where its pieces go.
fn demote_remarks(lines: &mut [Line], depths: &Depths, faults: &mut Faults) {
    let is_bare = |line: &Line| line.row.is_some_and(|row| row.text(0) == line.name);
    for (place, &(at, depth)) in depths.iter().enumerate() {
        let deeper = depths[place + 1..].iter().take_while(|(_, deeper)| *deeper > depth);
        let beneath: Vec<_> = deeper.map(|&(at, _)| at).collect();
        if beneath.is_empty() || lines[at].kind == Kind::Note {
            continue;
        }
        if is_bare(&lines[at]) {
            lines[at].set(Kind::Heading, crate::line::reasons::TITLE_OR_NOTE);
            continue;
        }
        let counts = beneath.iter().filter(|&&at| !is_bare(&lines[at])).filter_map(|&at| lines[at].count?.as_integer());
        let is_breakdown =
            beneath.len() > 1 && Some(counts.sum()) == lines[at].count.and_then(|count| count.as_integer());
        // A few of an assembly may by chance have as many parts each.
        let is_breakdown = is_breakdown && lines[at].count > Some(MOST_LIKE_ASSEMBLIES.into());
        if is_breakdown {
            let problem = format!(
                "the items beneath {} add up to its count, and are taken to say where it is used",
                quoted(&lines[at].name)
            );
            faults.push(lines[at].fault(
                &codes::NOT_COUNTED,
                None,
                &problem,
                "if they are its parts, use a table with a column `Level`",
            ));
        }
        for at in beneath {
            if is_breakdown || is_bare(&lines[at]) {
                lines[at].set(Kind::Note, "a remark on the item above");
            }
        }
    }
}

/// Groups that end in a total only fold the rows that it adds up.
fn has_subtotal_groups(lines: &[Line]) -> bool {
    let depth = |line: &Line| line.row.map_or(0, |row| row.depth);
    let mut ends = lines.windows(2).filter(|pair| depth(&pair[0]) > depth(&pair[1])).peekable();
    lines.first().is_some_and(|first| depth(first) > 0)
        && ends.peek().is_some()
        && ends.all(|pair| pair[1].kind == Kind::Total)
}

/// Keeps the nesting only if it bears on the counts: headings above their parts need no levels.
fn try_depths(lines: &mut [Line], depths: Depths) -> bool {
    if depths.windows(2).all(|pair| pair[0].1 == pair[1].1) {
        return false;
    }
    nest(lines, depths);
    let bears_on_counts = lines
        .iter()
        .filter_map(|line| line.parent)
        .any(|parent| lines[parent].count.is_some() && lines[parent].kind != Kind::Heading);
    if !bears_on_counts {
        lines.iter_mut().for_each(|line| line.parent = None);
    }
    bears_on_counts
}

/// The branches of a drawn tree before a name. `-5 V supply` and `.1uF` have none.
fn branches(name: &str) -> &str {
    let drawn = &name[..name.len() - name.trim_start_matches(BRANCHES).len()];
    if drawn == "-" || drawn == "." || drawn.len() == name.len() { "" } else { drawn }
}

fn indentation(line: &Line) -> u32 {
    let columns = [line.name_column(), line.layout.column(Role::PartNumber)];
    let spaces = columns.into_iter().flatten().filter_map(|column| line.cell_at(column)).map(|cell| cell.indent).max();
    u32::from(spaces.unwrap_or(0)) + branches(&line.name).chars().count() as u32
}

fn strip_branches(line: &mut Line) {
    let length = branches(&line.name).len();
    if length > 0 {
        line.name = line.name[length..].to_owned().into();
    }
}
