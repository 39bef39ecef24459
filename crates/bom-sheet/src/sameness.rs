//! Which rows are one part: by their numbers, as `bom_core::identity` rules, and else by all that describes them.

mod doubts;

use std::borrow::Cow;

use bom_core::{
    identity::{self, Conflict, Description, Facts, Issuer, Number},
    text::quoted,
};
use foldhash::HashMap;

use crate::{
    advice::{Fault, Faults},
    codes, designators,
    line::{Kind, Line, names},
    marks,
    vocabulary::{Role, folded},
};

/// Comparing namesakes takes time for each pattern of filled cells among them. With more patterns than this, only
/// equal rows are one part.
const MOST_PATTERNS: usize = 64;

/// Whether the text in a column of numbers names a part. With `--column dnp=none`, rows with `DNP` there are counted.
pub(crate) fn is_a_number(text: &str) -> bool {
    !text.is_empty() && !identity::is_placeholder(text) && !marks::is_mark(text)
}

/// The name of a row, and each cell that describes the part itself.
pub(crate) fn signature<'l>(line: &'l Line) -> Description<'l> {
    let identifying = line.layout.attributes.iter().filter(|attribute| attribute.identifies);
    let cells = identifying.map(|attribute| (attribute.name.as_str(), line.text_at(attribute.column)));
    let is_number = |name: &str| ["mpn", "part-number", "sku", "manufacturer"].contains(&name);
    // A cell that repeats the name adds nothing, unless it shows that the name is a number or a footprint.
    let filled = cells.filter(|&(name, text)| match text == line.name {
        true => is_number(name) || ["footprint", "package"].contains(&name),
        false => !text.is_empty() && (!is_number(name) || is_a_number(text)),
    });
    let mut attributes: Vec<_> = filled
        .map(|(name, text)| (name, if name == "value" { one_spelling(text) } else { identity::normalised(text) }))
        .collect();
    let section = || line.section.filter(|_| needs_its_heading(line, attributes.is_empty()));
    if let Some(heading) = category_of_bare_size(line).or_else(section) {
        attributes.push(("section", heading.into()));
    }
    attributes.extend(sort_of_bare_value(line).map(|sort| ("component", sort.into())));
    attributes.sort_unstable();
    Description { name: &line.name, attributes }
}

/// Where a name is only a value, such as `10u`, the designators say of what.
pub(crate) fn sort_of_bare_value(line: &Line) -> Option<&'static str> {
    let is_value = line.name.starts_with(|c: char| c.is_ascii_digit());
    is_value.then(|| designators::sort_of_component(line.text(Role::Designators))).flatten()
}

/// Where a name is only a size, such as `M5`, a column `Category` says of what.
pub(crate) fn category_of_bare_size<'l>(line: &'l Line) -> Option<&'l str> {
    let category = line.text_at(line.layout.category()?);
    (!category.is_empty() && needs_its_heading(line, false)).then_some(category)
}

/// A bare `M3` under "Nuts" is not the `M3` under "Washers".
fn needs_its_heading(line: &Line, has_nothing_else: bool) -> bool {
    /// As long as `M10x100`, and shorter than most names.
    const SHORT: usize = 12;
    let name = &*line.name;
    let is_numbered = [Role::PartNumber, Role::Mpn, Role::Sku]
        .iter()
        .any(|&role| line.text(role) != name && !line.text(role).is_empty());
    let is_short_code = has_nothing_else && name.len() < SHORT && !name.contains(' ');
    let mut letters = name.split(|c: char| !c.is_alphabetic()).filter(|letters| !letters.is_empty()).peekable();
    let is_only_a_size = (letters.peek().is_some() || name.contains('×'))
        && letters.all(|letters| ["M", "x", "X", "mm", "cm", "in", "Ø"].contains(&letters));
    let is_on_a_board = !line.text(Role::Designators).is_empty();
    name.contains(|c: char| c.is_ascii_digit()) && (is_short_code || is_only_a_size && !is_numbered && !is_on_a_board)
}

/// Whether two rows say nothing against being one part.
pub(crate) fn may_be_one_part(first: &Line, second: &Line) -> bool {
    let (first, second) = (signature(first), signature(second));
    let has_other_number = first.numbers().any(|own| {
        second
            .numbers()
            .any(|other| own.issuer == other.issuer && !matches!(own.issuer, Issuer::Shop(_)) && own != other)
    });
    !has_other_number && Facts::of(&first).contradiction(&Facts::of(&second)).is_none()
}

/// For each line that counts, a number that it shares with the lines of the same part.
pub(crate) fn parts(lines: &[Line], faults: &mut Faults) -> Vec<usize> {
    let (mut distinct, mut examples) = (HashMap::default(), Vec::new());
    let mut kind_of = vec![0; lines.len()];
    for (at, line) in lines.iter().enumerate().filter(|(_, line)| line.kind.is_counted()) {
        let mut signature = signature(line);
        // A shop's number means something only with its shop.
        if !line.text(Role::Sku).is_empty() {
            signature.attributes.push(("supplier", crate::sellers::shop(line).into()));
        }
        kind_of[at] = *distinct.entry(signature).or_insert_with(|| {
            examples.push(at);
            examples.len() - 1
        });
    }
    let mut kinds: Vec<_> = distinct.into_iter().collect();
    kinds.sort_unstable_by_key(|&(_, kind)| kind);
    let mut kinds: Vec<_> = kinds.into_iter().map(|(signature, _)| signature).collect();

    let labels = mere_labels(&kinds, &examples.iter().map(|&at| &lines[at]).collect::<Vec<_>>(), faults);
    let identity::Parts { mut leaders, conflicts } =
        identity::sort_into_parts(&kinds, |kind| kinds[kind].numbers().filter(|number| !labels.contains(number)));
    let is_of_parts =
        |conflict: &&Conflict| conflict.between.iter().all(|&kind| lines[examples[kind]].kind == Kind::Part);
    // Two rows may share several numbers.
    let mut reported = foldhash::HashSet::default();
    faults.extend(
        conflicts
            .iter()
            .filter(is_of_parts)
            .filter(|conflict| reported.insert(conflict.between))
            .map(|conflict| warning(conflict, conflict.between.map(|kind| &lines[examples[kind]]))),
    );

    kinds.iter_mut().for_each(|kind| kind.attributes.retain(|(name, _)| *name != "supplier"));
    let mut by_name: Vec<_> = (0..kinds.len()).map(|kind| (one_spelling(kinds[kind].name), kind)).collect();
    by_name.sort_unstable();
    for namesakes in by_name.chunk_by(|a, b| a.0 == b.0).filter(|namesakes| namesakes.len() > 1) {
        join_namesakes(&namesakes.iter().map(|&(_, kind)| kind).collect::<Vec<_>>(), &kinds, &mut leaders);
    }
    let parts: Vec<_> = kind_of.into_iter().map(|kind| leaders.get(kind).copied().unwrap_or(0)).collect();
    doubts::check(lines, &parts, faults);
    parts
}

/// `10K` is `10k`, `2k7` is `2.7k`, and `100 nf` is `100nF`. `1M` and `1m` differ.
fn one_spelling(name: &str) -> Cow<'_, str> {
    const UNITS: [&str; 10] = ["k", "r", "p", "n", "u", "pf", "nf", "uf", "uh", "nh"];
    /// `1N4148` is a diode.
    const MOST_DECIMALS: usize = 2;
    let name = identity::normalised(name);
    let rest = name.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let unit = rest.trim_end_matches(|c: char| c.is_ascii_digit());
    let (number, decimals) = (&name[..name.len() - rest.len()], &rest[unit.len()..]);
    if number.is_empty() || decimals.len() > MOST_DECIMALS {
        return name;
    }
    let unit = unit.trim_start().replace('μ', "u").to_lowercase();
    let point = if decimals.is_empty() { "" } else { "." };
    if UNITS.contains(&unit.as_str()) { format!("{number}{point}{decimals}{unit}").into() } else { name }
}

/// The numbers that stand on unrelated rows, as a car's type does on its spare parts, or as a copied row keeps the shop
/// number of the one above. Joined, one of the parts would not be bought.
fn mere_labels(kinds: &[Description], examples: &[&Line], faults: &mut Faults) -> foldhash::HashSet<Number> {
    let (mut firsts, mut labels) = (HashMap::default(), foldhash::HashSet::default());
    for (kind, &line) in kinds.iter().zip(examples).filter(|(_, line)| !line.layout.is_price_list) {
        for number in kind.numbers().filter(|number| number.issuer != Issuer::Manufacturer) {
            let first: &Line = firsts.entry(number.clone()).or_insert(line);
            if std::ptr::eq(first, line) {
                continue;
            }
            if only_counts_rows(&number) && identity::normalised(&first.name) != identity::normalised(&line.name) {
                labels.insert(number);
                continue;
            }
            let Some(matter) = unrelated(first, line, &number.issuer) else { continue };
            let problem = format!(
                "{} have the number {}, but neither a name nor {matter} in common, so they stay apart",
                names(&[first, line]),
                quoted(&number.text)
            );
            if labels.insert(number) {
                faults.push(line.fault(&codes::SAME_NUMBER, None, &problem, "correct the number of one of them"));
            }
        }
    }
    labels
}

/// Many number their rows under `Part #`, and start again in each table.
fn only_counts_rows(number: &Number) -> bool {
    const MOST_DIGITS: usize = 2;
    number.issuer == Issuer::Author && number.text.len() <= MOST_DIGITS && number.text.parse::<u8>().is_ok()
}

fn share_a_word(first: &Line, second: &Line) -> bool {
    let [own, other] = [first, second].map(|line| folded(&line.name));
    own.iter().any(|word| other.contains(word))
}

/// What shows, beside their names, that two rows with one number are not one part.
fn unrelated(first: &Line, second: &Line, issuer: &Issuer) -> Option<&'static str> {
    /// Shops differ in price, but not by this much.
    const UNRELATED_PRICES: f64 = 3.0;
    let prices = first.price_of_one_piece().zip(second.price_of_one_piece()).map(|(a, b)| (a.to_f64(), b.to_f64()));
    let mpns = [first, second].map(|line| line.text(Role::Mpn));
    let matter = if *issuer == Issuer::Author && prices.is_some_and(|(a, b)| a.max(b) > UNRELATED_PRICES * a.min(b)) {
        "a price"
    } else if !mpns[0].eq_ignore_ascii_case(mpns[1]) && mpns.into_iter().all(is_a_number) {
        "a manufacturer's number"
    } else {
        return None;
    };
    (!share_a_word(first, second)).then_some(matter)
}

fn warning(conflict: &Conflict, [first, second]: [&Line; 2]) -> Fault {
    let noun = if second.layout.table.page.is_made_up() { "symbol" } else { "row" };
    let [own, other] = conflict.contradiction.sides.each_ref().map(|side| quoted(side));
    let problem = format!(
        "two {noun}s have the number {}, but their {} is {own} and {other}, so they stay apart",
        quoted(&conflict.number.text),
        conflict.contradiction.matter
    );
    let fault = second.fault(&codes::SAME_NUMBER, None, &problem, "correct the number of one of them");
    fault.diagnostic.also(&first.span(), format!("the other {noun}")).into()
}

/// An empty cell tells nothing apart: a row without a number joins the only part that says all it says, and more.
fn join_namesakes(namesakes: &[usize], kinds: &[Description], leaders: &mut [usize]) {
    let pattern = |kind: usize| kinds[kind].attributes.iter().map(|(name, _)| *name).collect::<Vec<_>>();
    let mut by_pattern = HashMap::<_, Vec<_>>::default();
    namesakes.iter().for_each(|&kind| by_pattern.entry(pattern(kind)).or_default().push(kind));
    let mut patterns: Vec<_> = by_pattern.into_iter().collect();
    // The fullest first, so that a row only joins parts that are settled.
    patterns.sort_unstable_by(|a, b| b.0.len().cmp(&a.0.len()).then_with(|| a.0.cmp(&b.0)));

    for (at, (pattern, members)) in patterns.iter().enumerate() {
        let cells = |kind: usize| -> Vec<&Cow<str>> {
            kinds[kind].attributes.iter().filter(|(name, _)| pattern.contains(name)).map(|(_, text)| text).collect()
        };
        let is_fuller = |other: &&(Vec<&str>, Vec<usize>)| {
            patterns.len() <= MOST_PATTERNS && pattern.iter().all(|name| other.0.contains(name))
        };
        // By the cells of this pattern, the part that has them, unless several do.
        let mut holders = HashMap::<_, Option<usize>>::default();
        for &kind in patterns[..at].iter().filter(is_fuller).flat_map(|(_, members)| members) {
            let holder = holders.entry(cells(kind)).or_insert(Some(leaders[kind]));
            *holder = holder.filter(|&holder| holder == leaders[kind]);
        }
        for &kind in members.iter().filter(|&&kind| kinds[kind].numbers().next().is_none()) {
            let holder = holders.entry(cells(kind)).or_default();
            leaders[kind] = *holder.get_or_insert(leaders[kind]);
        }
    }
}

/// The row that says most stands for its item, whatever the order of the rows.
pub(crate) fn put_fullest_first(positions: &mut [usize], lines: &[Line]) {
    let rank = |at: usize| {
        let line = &lines[at];
        let lacks = [Role::PartNumber, Role::Mpn].map(|role| identity::is_placeholder(line.text(role)));
        let signature = signature(line);
        (
            lacks,
            std::cmp::Reverse(signature.attributes.len()),
            signature,
            line.row.map(|row| row.filled().collect::<Vec<_>>()),
        )
    };
    if positions.len() > 1 {
        let fullest = (0..positions.len()).min_by_key(|&place| rank(positions[place])).unwrap_or(0);
        positions[..=fullest].rotate_right(1);
    }
}
