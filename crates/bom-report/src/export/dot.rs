//! The conventions of the bommm draft: arcs run from child to parent, AND nodes are oval, and choices are boxed.

use std::io::{self, Write};

use bom_core::Item;

use super::{Export, shortened};

const LONGEST_LABEL: usize = 200;

fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04x}", c as u32),
        _ => c.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// Graphviz reads entities in a label.
fn label(lines: &[&str]) -> String {
    let line =
        |text: &&str| shortened(text, LONGEST_LABEL).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("label=\"{}\"", lines.iter().map(line).collect::<Vec<_>>().join("\\n"))
}

fn node(item: Item) -> String {
    let lines = [item.id(), item.name()];
    let shape = if item.is_choice() { "shape=box, " } else { "" };
    format!("{} [{shape}{}];", quoted(item.id()), label(&lines[..if item.name() == item.id() { 1 } else { 2 }]))
}

pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "digraph {} {{\n  rankdir=RL;\n  node [fontname=Courier];\n  edge [fontname=Courier];",
        quoted(&export.title)
    )?;
    let items = export.picks.reach(&export.roots);
    items.iter().try_for_each(|&item| writeln!(out, "  {}", node(item)))?;
    for arc in items.iter().flat_map(|&item| export.arcs(item)) {
        // No quoted id has a backslash before a letter other than `u`.
        let empty = || format!("\"\\empty {}\"", arc.parent.index());
        if arc.used.is_none() {
            writeln!(out, "  {} [shape=plaintext, label=\"empty\"];", empty())?;
        }
        let child = arc.used.map_or_else(empty, |used| quoted(used.child().id()));
        let count = arc.label().map(|text| format!(" [{}]", label(&[&text]))).unwrap_or_default();
        writeln!(out, "  {child} -> {}{count};", quoted(arc.parent.id()))?;
    }
    writeln!(out, "}}")
}
