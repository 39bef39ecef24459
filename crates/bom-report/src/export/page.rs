//! The interactive page: its markup, styles and scripts, around the data that those read.

mod data;
mod formulas;
mod pictures;
mod shelf;

use std::io::{self, Write};

use bom_core::{Diagnostics, Files, Item};
use bom_procure::Request;
use maud::{Html, html};

use super::Export;

/// The colours, type and tables that all of bom's pages share.
#[doc(hidden)]
pub const THEME: &str = include_str!("../../web/theme.css");

macro_rules! scripts {
    ($($name:literal),+) => { [$(include_str!(concat!("../../web/", $name, ".js"))),+] };
}

/// Each after those that it imports.
const SCRIPTS: [&str; 18] = scripts!(
    "dom",
    "fraction",
    "data",
    "formula",
    "instance",
    "solver",
    "rules",
    "machine",
    "address",
    "state",
    "layout",
    "viewport",
    "graph",
    "tree",
    "choices",
    "parameters",
    "lists",
    "panel"
);

#[rustfmt::skip]
const BUILDER_SCRIPTS: [&str; 14] = scripts!(
    "builder/shelf", "builder/later", "builder/ticks", "builder/csv", "builder/cutting", "builder/needs",
    "builder/purchase", "builder/shares", "builder/checklist", "builder/buy", "builder/cut", "builder/make",
    "builder/cost", "builder/view"
);

/// The last, as it draws the page.
const START: [&str; 1] = scripts!("main");

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    let head = html! {
        meta charset="utf-8";
        meta name="viewport" content="width=device-width, initial-scale=1";
        meta http-equiv="Content-Security-Policy" content=(POLICY);
        link rel="icon" href="data:,";
        title { (export.title) }
    };
    let (style, body) = (include_str!("../../web/page.css"), include_str!("../../web/body.html"));
    let (more_style, more_body, more_scripts) = match export.shelf {
        Some(_) => (
            include_str!("../../web/builder/builder.css"),
            include_str!("../../web/builder/body.html"),
            &BUILDER_SCRIPTS[..],
        ),
        None => Default::default(),
    };
    let heading: Html = html! { h1 { (export.title) } };
    write!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>{}\n", head.into_string())?;
    writeln!(out, "<style>\n{THEME}{style}{more_style}</style></head>")?;
    write!(out, "<body>\n{}{more_body}", body.replace("<h1></h1>", &heading.into_string()))?;
    write!(out, "<script type=\"application/json\" id=\"data\">")?;
    data::of(export).write_within_html(out)?;
    if let Some(shelf) = &export.shelf {
        write!(out, "</script>\n<script type=\"application/json\" id=\"shelf\">")?;
        out.write_all(shelf)?;
    }
    writeln!(out, "</script>\n<script type=\"module\">")?;
    // Modules cannot import each other within one file, so they become one.
    for script in SCRIPTS.iter().chain(more_scripts).chain(&START) {
        write_module(script, out)?;
    }
    writeln!(out, "</script>\n</body>\n</html>")
}

fn write_module(script: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut is_import = false;
    for line in script.lines() {
        is_import |= line.starts_with("import ");
        if !is_import {
            writeln!(out, "{}", line.strip_prefix("export ").unwrap_or(line))?;
        }
        is_import &= !line.ends_with(';');
    }
    Ok(())
}

/// What the builder's page holds besides, and the warnings about it.
pub(super) fn shelf(
    roots: &[Item],
    request: &Request,
    files: &dyn Files,
) -> Result<(Vec<u8>, Diagnostics), Diagnostics> {
    let (data, warnings) = shelf::of(&data::Extent::of(roots).items, request, files)?;
    let mut json = Vec::new();
    data.write_within_html(&mut json).expect("a vector takes all bytes");
    Ok((json, warnings))
}
