//! Both specifications, rule by rule.

mod bases;
mod classes;
mod values;

use bom_bolts::Library;
use bom_core::{Diagnostics, Memory};

const HEAD: &str = "id: c\nauthor: A <a@example.org>\nlicense: MIT <http://opensource.org/licenses/MIT>\n";
const PARAMETERS: &str = "    parameters:
      free: [key, l]
      types: {key: Table Index, l: Length (mm), d: Length (mm)}
      defaults: {key: M3}
      common: [[':', [5]]]
      tables: {index: key, columns: [d], data: {M3: [3], M4: [4]}}
";

fn old() -> String {
    format!(
        "{HEAD}blt-version: 0.3\nclasses:\n  - id: pin\n    source: s\n    standard: [A1, B1]\n    naming: {{template: 'Pin %s %s %d', substitute: [standard, key, l]}}\n{PARAMETERS}"
    )
}

fn new() -> String {
    format!(
        "{HEAD}blt-version: 0.4\nclasses:\n  - id: pin\n    source: s\n    standards: {{standard: A 1-2, body: A, labeling: 'Pin %(key)s'}}\n{PARAMETERS}"
    )
}

fn load(collection: &str, more: &[(&str, &str)]) -> (Option<Library>, Diagnostics) {
    let (files, mut faults) =
        (Memory::from_iter([("data/c.blt", collection)].iter().chain(more).copied()), Diagnostics::new());
    (Library::load(&files, "".as_ref(), &mut faults), faults)
}

#[track_caller]
fn edited(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{from}");
    text.replacen(from, to, 1)
}

/// Asserts that there is exactly one fault, of this code, underlining this text.
#[track_caller]
fn has_fault((library, faults): (Option<Library>, Diagnostics), code: &str, underlined: &str) {
    let found: Vec<_> = faults
        .iter()
        .map(|fault| (fault.code().name().trim_start_matches("bolts-"), fault.span().unwrap().text()))
        .collect();
    assert_eq!(found, [(code, underlined)], "{faults}");
    assert_eq!(library.is_none(), faults.has_errors());
}
