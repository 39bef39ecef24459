use std::io::{self, Write};

use bom_core::Item;
use maud::{Html, html};
use unicode_width::UnicodeWidthStr;

use super::{Export, layout::arrange, shortened};

const GAP: f64 = 64.0;
const MARGIN: f64 = 40.0;
/// The advance of a monospaced character, as a share of the font's size.
const ADVANCE: f64 = 0.602;

struct Node<'a> {
    /// None for an empty alternative, and for the label of an arc, which is placed like a node so that no two overlap.
    item: Option<Item<'a>>,
    id: String,
    name: String,
}

impl<'a> Node<'a> {
    fn of(item: Item<'a>) -> Self {
        let name = if item.name() == item.id() { "" } else { item.name() };
        Self { item: Some(item), id: shortened(item.id(), 60), name: shortened(name, 40) }
    }

    fn text(text: &str) -> Self {
        Self { item: None, id: shortened(text, 80), name: String::new() }
    }

    fn size(&self) -> (f64, f64) {
        let text = ADVANCE * (13.0 * self.id.width() as f64).max(10.0 * self.name.width() as f64);
        match self.item {
            None => ((text * 11.0 / 13.0 + 4.0).round(), 8.0),
            Some(_) if self.name.is_empty() => ((text * 1.08 + 28.0).round(), 32.0),
            Some(_) => ((text * 1.25 + 28.0).round(), 44.0),
        }
    }

    fn draw(&self, left: f64, y: f64) -> Html {
        let (width, height) = self.size();
        let x = left + width / 2.0;
        let Some(item) = self.item else { return html! { text x=(x) y=(y + 4.0) font-size="11" { (self.id) } } };
        let (fill, stroke) = if item.is_leaf() { ("#ffffff", "#77808c") } else { ("#e6efff", "#2457c5") };
        html! {
            g {
                title { (shortened(item.id(), 1000)) @if !self.name.is_empty() { ": " (shortened(item.name(), 1000)) } }
                @if item.is_choice() {
                    rect x=(left) y=(y - height / 2.0) width=(width) height=(height) fill="#fff4dc" stroke="#a86400" {}
                } @else {
                    ellipse cx=(x) cy=(y) rx=(width / 2.0) ry=(height / 2.0) fill=(fill) stroke=(stroke) {}
                }
                text x=(x) y=(y + if self.name.is_empty() { 4.0 } else { -2.0 }) font-size="13" { (self.id) }
                @if !self.name.is_empty() { text x=(x) y=(y + 11.0) font-size="10" fill="#505a66" { (self.name) } }
            }
        }
    }
}

/// The nodes, and the arcs as the layout takes them. Every other column is for labels.
fn graph<'a>(export: &Export<'a>) -> (Vec<Node<'a>>, Vec<(usize, usize, usize)>) {
    let items = export.picks.reach(&export.roots);
    let positions: foldhash::HashMap<_, _> = items.iter().copied().zip(0..).collect();
    let (mut nodes, mut legs): (Vec<_>, _) = (items.iter().copied().map(Node::of).collect(), Vec::new());
    for arc in items.iter().flat_map(|&item| export.arcs(item)) {
        let mut add = |text: &str| {
            nodes.push(Node::text(text));
            nodes.len() - 1
        };
        let (parent, child) =
            (positions[&arc.parent], arc.used.map_or_else(|| add("empty"), |used| positions[&used.child()]));
        match arc.label().map(|label| add(&label)) {
            Some(label) => legs.extend([(parent, label, 1), (label, child, 1)]),
            None => legs.push((parent, child, 2)),
        }
    }
    (nodes, legs)
}

pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    let (nodes, legs) = graph(export);
    let mut layout = arrange(nodes.iter().map(|node| node.size().1 + 8.0), &legs);
    let top = layout.slots.iter().map(|slot| slot.y).fold(f64::INFINITY, f64::min);
    layout.slots.iter_mut().for_each(|slot| slot.y = (slot.y - top + MARGIN).round());
    let slots = &layout.slots;
    let mut widths = vec![0f64; slots.iter().map(|slot| slot.column + 1).max().unwrap_or(0)];
    nodes.iter().zip(slots).for_each(|(node, slot)| widths[slot.column] = widths[slot.column].max(node.size().0));
    let edges = |left: &mut f64, width: f64| Some((std::mem::replace(left, *left + width + GAP), *left - GAP));
    let columns: Vec<_> = widths.into_iter().scan(MARGIN, edges).collect();
    let width = columns.last().map_or(0.0, |column| column.1) + MARGIN;
    let height = slots.iter().map(|slot| slot.y).fold(0.0, f64::max) + MARGIN;

    let font = r#"font-family="Menlo, 'DejaVu Sans Mono', Courier, monospace" text-anchor="middle""#;
    let size = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>"#)?;
    writeln!(out, "{}", html! { title { (shortened(&export.title, 1000)) } }.into_string())?;
    writeln!(out, r##"<rect width="100%" height="100%" fill="#ffffff"/><g fill="none" stroke="#9aa3ad">"##)?;
    let joints = legs.iter().zip(&layout.ends).map(|(&(parent, ..), &end)| (parent, end));
    let lanes = slots.iter().zip(0..).skip(nodes.len()).map(|(slot, at)| (at, slot.right[0]));
    for (from, to) in joints.chain(lanes) {
        let ((left, right), goal) = (columns[slots[from].column], columns[slots[to].column].0);
        let (x, middle) = (left + nodes.get(from).map_or(0.0, |node| node.size().0), (right + goal) / 2.0);
        let (y, end) = (slots[from].y, slots[to].y);
        writeln!(out, r#"<path d="M{x} {y}H{right}C{middle} {y} {middle} {end} {goal} {end}"/>"#)?;
    }
    writeln!(out, r##"</g><g fill="#1b2027">"##)?;
    for (node, slot) in nodes.iter().zip(slots) {
        writeln!(out, "{}", node.draw(columns[slot.column].0, slot.y).into_string())?;
    }
    writeln!(out, "</g></svg>")
}
