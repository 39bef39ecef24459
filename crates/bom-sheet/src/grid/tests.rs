//! The rows and cells that files give, before anything is made of them.

mod documents;
mod number_formats;
mod text_files;
mod workbooks;
mod xml_2003;

use bom_core::{Diagnostic, Memory};
use encoding_rs::Encoding;
use proptest::test_runner::{Config, RngSeed};

use super::Page;
use crate::cells::{Cell, Origin, Row};

fn read(name: &str, bytes: impl Into<Vec<u8>>, encoding: Option<&'static Encoding>) -> Result<Vec<Page>, Diagnostic> {
    super::read(&Memory::from_iter([(name, bytes.into())]), name.as_ref(), encoding)
}

fn page(name: &str, bytes: impl Into<Vec<u8>>) -> Page {
    read(name, bytes, None).unwrap().remove(0)
}

fn refusal(name: &str, bytes: impl Into<Vec<u8>>) -> &'static str {
    read(name, bytes, None).err().expect("it should be refused").code().name()
}

fn sketch(name: &str, bytes: impl Into<Vec<u8>>) -> Vec<String> {
    page(name, bytes).rows.iter().map(sketch_row).collect()
}

/// Its cells, after whatever is unusual about it.
fn sketch_row(row: &Row) -> String {
    let marks = [
        row.follows_gap.then(|| "gap".into()),
        row.is_hidden.then(|| "hidden".into()),
        (row.origin != Origin::Cells).then(|| format!("{:?}", row.origin)),
        (row.depth > 0).then(|| row.depth.to_string()),
    ];
    let marks: String = marks.into_iter().flatten().map(|mark| format!("({mark}) ")).collect();
    marks + &row.cells.iter().map(sketch_cell).collect::<Vec<_>>().join("|")
}

fn sketch_cell(cell: &Cell) -> String {
    let marks = [
        cell.is_merged_down.then(|| "down".into()),
        (cell.columns_merged > 0).then(|| format!("+{}", cell.columns_merged)),
        cell.is_struck.then(|| "struck".into()),
        cell.flaw.map(|flaw| format!("{flaw:?}")),
        cell.link.as_deref().cloned(),
    ];
    let marks: String = marks.into_iter().flatten().map(|mark| format!("<{mark}>")).collect();
    format!("{}{}{marks}", " ".repeat(cell.indent.into()), cell.text)
}

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() }
}

#[test]
fn a_cell_is_small() {
    assert!(size_of::<Cell>() <= 40);
}
