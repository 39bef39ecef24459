use bom_core::{Item, Subtotals, Tree, TreeRow, Use};

use super::{attribute, measured, name};
use crate::{Cell, Json, Report, Table, table::Content};

/// Deeper rows show their level as a number, or a long chain would print the square of its length.
const DEEPEST_INDENT: usize = 24;
/// Empty columns are left out of a tree with at most this many rows. A longer one would have to be walked twice.
const SAMPLE: usize = 200_000;

impl<'a> Report<'a> {
    /// An indented parts tree. It is written row by row, however long it is.
    pub fn tree(tree: Tree<'a>) -> Self {
        Self::tree_with_subtotals(tree, &[])
    }

    /// The same, with a column for each of the `subtotals`.
    pub fn tree_with_subtotals(tree: Tree<'a>, subtotals: &'a [Subtotals]) -> Self {
        let (mut filled, mut rows) = ([false; 5], tree.clone());
        for row in rows.by_ref().take(SAMPLE) {
            filled.iter_mut().zip(details(&row)).for_each(|(filled, cell)| *filled |= cell != Cell::EMPTY);
        }
        if rows.next().is_some() {
            filled.fill(true);
        }
        let rest = move |row: TreeRow<'a>| {
            let counts = [count(&row).into(), row.item.map(|_| row.total).into()].into_iter();
            counts.chain(subtotals.iter().map(move |sum| sum.of(&row).into())).chain(details(&row))
        };
        let mut branches = Branches::default();
        let drawn = tree.clone().map(move |row| [branches.draw(&row)].into_iter().chain(rest(row)).collect());
        let flat =
            tree.clone().map(move |row| [row.level.into(), id(&row).into()].into_iter().chain(rest(row)).collect());
        let table = |start: &[&str], rows: Box<dyn Iterator<Item = Vec<Cell>> + 'a>| {
            let sums: Vec<_> = subtotals.iter().map(Subtotals::attribute).collect();
            let always = [start, &["Count", "Total"], &sums].concat();
            let headers = [&always[..], &["Each", "Name", "Manufacturer", "MPN", "Note"]].concat();
            Table::streamed(&headers, rows).only([&vec![true; always.len()], &filled[..]].concat())
        };
        let entry = move |row: TreeRow<'a>| {
            let sums = subtotals.iter().fold(Json::object(), |sums, sum| sums.with(sum.attribute(), sum.of(&row)));
            json(row).with_some("sums", (!subtotals.is_empty()).then_some(sums))
        };
        Self::new(Json::object().with("rows", Json::list(tree.map(entry))), vec![table(&["Id"], Box::new(drawn))])
            .with_data(vec![table(&["Level", "Id"], Box::new(flat))])
    }
}

/// Draws the lines of a tree, row after row.
#[derive(Clone, Default)]
pub(super) struct Branches {
    last_at_level: Vec<bool>,
}

impl Branches {
    pub(super) fn draw(&mut self, row: &TreeRow) -> Cell {
        self.last_at_level.truncate(row.level);
        self.last_at_level.push(row.last);
        Cell(Content::Branch(lines(&self.last_at_level), id(row).into()))
    }
}

pub(super) fn id<'a>(row: &TreeRow<'a>) -> &'a str {
    row.item.map_or("empty", Item::id)
}

fn count(row: &TreeRow) -> Option<bom_core::Quantity> {
    row.item.map(|_| row.via.map_or(row.total, Use::count))
}

fn choice_note(choice: Item) -> Option<String> {
    match choice.alternatives().len() {
        0 => Some("no alternative is left".into()),
        1 if choice.template().alternatives().len() > 1 => None,
        _ => Some("choose one".into()),
    }
}

fn details(row: &TreeRow) -> [Cell; 5] {
    let tags = row.alternative.map(|alternative| alternative.tags()).filter(|tags| !tags.is_empty());
    let notes = [
        tags.map(|tags| format!("{{{}}}", tags.join(", "))),
        row.item.filter(|_| row.open).and_then(choice_note),
        row.repeated.then(|| "contents shown above".into()),
        row.item.and_then(|item| item.attributes().get("contents")).map(|contents| format!("contents {contents}")),
    ];
    [
        row.size.map(ToString::to_string).into(),
        row.item.map(name).into(),
        row.item.map(|item| attribute(item, "manufacturer")).into(),
        row.item.map(|item| attribute(item, "mpn")).into(),
        notes.into_iter().flatten().collect::<Vec<_>>().join("; ").into(),
    ]
}

fn lines(last_at_level: &[bool]) -> String {
    let [_, above @ .., last] = last_at_level else { return String::new() };
    let trunk: String = above.iter().take(DEEPEST_INDENT).map(|&last| if last { "   " } else { "│  " }).collect();
    match above.len() > DEEPEST_INDENT {
        true => format!("{trunk}[{}] ", above.len() + 1),
        false => trunk + if *last { "└─ " } else { "├─ " },
    }
}

fn json(row: TreeRow<'_>) -> Json<'_> {
    let object = Json::object().with("level", row.level).with("id", row.item.map(Item::id));
    let object = object
        .with("name", row.item.map(Item::name))
        .with("parent", row.alternative.map(|a| a.choice()).or(row.via.map(Use::parent)).map(Item::id));
    measured(object.with("count", count(&row)).with("total", row.item.map(|_| row.total)), row.size)
        .with("choice", row.open)
        .with("repeated", row.repeated)
        .with_some("tags", row.alternative.map(|alternative| Json::list(alternative.tags().iter().map(String::as_str))))
}
