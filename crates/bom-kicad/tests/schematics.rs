//! Small schematics, and what is read from them.

use bom_core::{Diagnostics, Memory, Selection};
use bom_sheet::Options;

fn schematic(uuid: &str, contents: &[String]) -> String {
    format!("(kicad_sch (version 20231120) (uuid \"{uuid}\")\n{}\n)", contents.join("\n"))
}

fn field(name: &str, text: &str) -> String {
    format!("(property \"{name}\" \"{text}\" (at 0 0 0) (effects (font (size 1.27 1.27))))")
}

fn symbol(designator: &str, value: &str, more: &str) -> String {
    format!("(symbol (lib_id \"Own:Part\") {} {} {more})", field("Reference", designator), field("Value", value))
}

fn sheet(uuid: &str, file: &str, more: &str) -> String {
    format!("(sheet (uuid \"{uuid}\") {} {} {more})", field("Sheetname", uuid), field("Sheetfile", file))
}

fn instances(paths: &[(&str, &str)]) -> String {
    let paths: String = paths.iter().map(|(path, own)| format!("(path \"{path}\" (reference \"{own}\"))")).collect();
    format!("(instances (project \"top\" {paths}))")
}

/// Each part as `name=designators`, and each diagnostic as `!code@file:line`. The first file is opened.
fn reading_with(files: &[(&str, String)], options: &Options) -> String {
    let mut faults = Diagnostics::new();
    let board = bom_kicad::load(&Memory::from_iter(files.iter().cloned()), files[0].0.as_ref(), options, &mut faults);
    let mut words = Vec::new();
    if let Some(board) = &board {
        let totals = board.bom.root().unwrap().totals(1.into(), &Selection::new()).unwrap();
        for total in totals.leaves() {
            let designators: Vec<_> = totals.places_of(total.item()).into_iter().map(|(_, own)| own).collect();
            let times = total.count().over((designators.len() as u64).into()).unwrap();
            let times = if times == 1.into() { String::new() } else { format!("×{times}") };
            words.push(format!("{}={}{times}", total.item().name(), designators.join(",")));
        }
    }
    for fault in &faults {
        let span = fault.span().expect("every diagnostic has a place");
        words.push(format!("!{}@{}:{}", fault.code().name(), span.source().name(), span.line()));
    }
    words.join(" ")
}

fn reading(files: &[(&str, String)]) -> String {
    reading_with(files, &Options::new())
}

fn flat(contents: &[String]) -> String {
    reading(&[("t.kicad_sch", schematic("t", contents))])
}

#[test]
fn each_use_of_a_sheet_has_its_own_designators() {
    let top = schematic("t", &[sheet("a", "sub/two.kicad_sch", ""), sheet("b", "sub\\\\two.kicad_sch", "")]);
    let two = schematic("x", &[sheet("c", "leaf.kicad_sch", "")]);
    let leaf = schematic("y", &[symbol("R?", "1k", &instances(&[("/t/a/c", "R1"), ("/t/b/c", "R2"), ("/o/c", "R9")]))]);
    let files = [("top.kicad_sch", top), ("sub/two.kicad_sch", two), ("sub/leaf.kicad_sch", leaf)];
    assert_eq!(reading(&files), "1k=R1,R2");
}

#[test]
fn kicad_6_keeps_designators_and_values_in_the_top_sheet() {
    let fields = r#"(property "Nom" "n" (id 0)) (property "Fichier" "s.kicad_sch" (id 1))"#;
    let old_sheet = |uuid| format!("(sheet (uuid {uuid}) {fields})");
    let paths = r#"(symbol_instances (path "/a/r" (reference "R1") (unit 1) (value "1k") (footprint ""))
        (path "/b/r" (reference "R2") (unit 1) (value "2k") (footprint "")))"#;
    let top = schematic("t", &[old_sheet("a"), old_sheet("b"), paths.into()]);
    let sub = schematic("s", &[symbol("R1", "1k", "(uuid r)")]);
    assert_eq!(reading(&[("t.kicad_sch", top), ("s.kicad_sch", sub)]), "1k=R1 2k=R2");
}

#[test]
fn the_units_of_a_part_are_one_with_the_fields_of_all() {
    let second = format!("(unit 2) {}", field("MPN", "AMP-2"));
    let units =
        [symbol("U1", "Amp", &second), symbol("U1", "Amp", "(unit 1)"), symbol("U2", "Amp", &field("mpn", "AMP-3"))];
    assert_eq!(flat(&units), "Amp=U1 Amp=U2");
    assert_eq!(
        flat(&[symbol("U1", "A", "(unit 1)"), symbol("U1", "B", "(unit 2)")]),
        "A=U1 !kicad-designator@t.kicad_sch:3"
    );
    let half_fitted = [symbol("U1", "A", "(unit 1) (dnp yes)"), symbol("U1", "A", "(unit 2)")];
    assert_eq!(flat(&half_fitted), "A=U1 !kicad-designator@t.kicad_sch:2");
}

#[test]
fn repeated_and_missing_designators_are_counted_with_a_warning() {
    assert_eq!(flat(&[symbol("R1", "1k", ""), symbol("R1", "1k", "")]), "1k=R1,R1 !kicad-designator@t.kicad_sch:3");
    let gates = [1, 2, 1].map(|unit| symbol("U?", "Gate", &format!("(unit {unit})")));
    assert_eq!(flat(&gates), "Gate=U?,U? !kicad-designator@t.kicad_sch:2 !kicad-designator@t.kicad_sch:4");
    assert_eq!(flat(&[symbol("R1", "1k", ""), symbol("G?", "Logo", "(in_bom no)")]), "1k=R1");
}

#[test]
fn what_is_marked_or_is_no_part_is_left_out() {
    let top = schematic(
        "t",
        &[
            "(lib_symbols (symbol \"Own:Rail\" (power)))".into(),
            symbol("#PWR01", "+5V", "").replace("Own:Part", "Own:Rail"),
            symbol("U1", "Regulator", "").replace("Own:Part", "Own:Rail"),
            symbol("#FLG01", "Flag", ""),
            symbol("R1", "1k", "(dnp no) (in_bom yes) (on_board no)"),
            symbol("R2", "1k", "(dnp yes)"),
            symbol("R3", "1k", "(in_bom no)"),
            symbol("R4", "1k", &field("Config", "DNF")),
            sheet("a", "s.kicad_sch", "(dnp yes)"),
            sheet("b", "s.kicad_sch", "(in_bom no)"),
        ],
    );
    let sub = schematic("s", &[symbol("R5", "1k", &instances(&[("/t/a", "R5"), ("/t/b", "R6")]))]);
    let files = [("t.kicad_sch", top), ("s.kicad_sch", sub)];
    assert_eq!(reading(&files), "1k=R1 Regulator=U1");
    assert_eq!(
        reading_with(&files, Options::new().column("dnp", "none").unwrap()),
        "1k=R1,R2,R3,R5,R6,R4 Regulator=U1"
    );
}

#[test]
fn variables_come_from_the_symbol_its_sheets_and_the_project() {
    let top = schematic(
        "t",
        &[
            "(title_block (rev \"C\"))".into(),
            symbol("R1", "${Ohms}", &format!("(uuid u1) {}", field("Ohms", "${BASE}k"))),
            symbol("R2", "${/t/u1:VALUE}", &field("Ohms", "3k")),
            symbol("Z1", "Board {dblquote}${REVISION}{dblquote}", &field("Datasheet", "${KIPRJMOD}/board.pdf")),
            sheet("a", "s.kicad_sch", &field("Gain", "5k")),
            sheet("b", "s.kicad_sch", &field("Gain", "6k")),
        ],
    );
    let sub = schematic("s", &[symbol("R?", "${Gain}", &instances(&[("/t/a", "R3"), ("/t/b", "R4")]))]);
    let project = r#"{"text_variables": {"BASE": "3", "Gain": "never"}}"#.to_owned();
    let mut files = [("t.kicad_pro", project), ("t.kicad_sch", top), ("s.kicad_sch", sub)];
    assert_eq!(reading(&files), "3k=R1,R2 5k=R3 6k=R4 Board \"C\"=Z1");
    files.swap(0, 1);
    assert_eq!(reading(&files), "3k=R1,R2 5k=R3 6k=R4 Board \"C\"=Z1");
}

#[test]
fn a_reference_follows_its_path_and_a_sheets_field_keeps_its_case() {
    let sheets = [sheet("a", "s.kicad_sch", &field("R", "1k")), sheet("b", "s.kicad_sch", &field("R", "22k"))];
    let top = schematic("t", &[symbol("R3", "${/t/b/u1:VALUE}", ""), sheets.concat()]);
    let uses = instances(&[("/t/a", "R1"), ("/t/b", "R2")]);
    let other = symbol("C?", "${r}", &instances(&[("/t/a", "C1"), ("/t/b", "C2")]));
    let sub = schematic("s", &[symbol("R?", "${R}", &format!("(uuid u1) {uses}")), other]);
    let project = r#"{"text_variables": {"r": "1u"}}"#.to_owned();
    let files = [("t.kicad_pro", project), ("t.kicad_sch", top), ("s.kicad_sch", sub)];
    assert_eq!(reading(&files), "1k=R1 1u=C1,C2 22k=R2,R3");
}

#[test]
fn a_variable_without_a_value_is_named_and_one_without_an_end_is_refused() {
    assert_eq!(flat(&[symbol("R1", "${NONE}", "")]), "${NONE}=R1 !kicad-variable@t.kicad_sch:2");
    let circle = field("A", "${B}") + &field("B", "${A}");
    assert!(flat(&[symbol("R1", "1k", &circle)]).starts_with("1k=R1 !kicad-variable"));
    let explosion = field("A", &("x".repeat(100_000) + &"${B}".repeat(50))) + &field("B", &"${A}".repeat(50));
    assert_eq!(flat(&[symbol("R1", "1k", &explosion)]), "!limit-exceeded@t.kicad_sch:2");
}

#[test]
fn fields_tell_parts_apart_as_columns_do() {
    let library = format!("(lib_symbols (symbol \"Own:Part\" {}))", field("Description", "Small resistor"));
    let parts = [
        library,
        symbol("R1", "1k", &(field("Footprint", "R_0402") + &field("Description", "Small resistor"))),
        symbol("R2", "1k", &(field("Footprint", "R_0402") + &field("Sim.Device", "R"))),
        symbol("R3", "1k", &field("Footprint", "R_0805")),
        symbol("C1", "100n", &field("MPN", "CAP-104")),
        symbol("C2", "100n", &(field("Manufacturer_Part_Number", "cap-104") + &field("Voltage", "50 V"))),
    ];
    assert_eq!(flat(&parts), "1k=R1,R2 1k=R3 100n=C1,C2");
    let one_number = [symbol("R1", "1k", &field("LCSC#", "C77")), symbol("R2", "2k", &field("JLCPCB Part #", "C77"))];
    assert_eq!(flat(&one_number), "1k=R1 2k=R2 !sheet-same-number@t.kicad_sch:3");
}

#[test]
fn a_field_of_quantities_counts_only_when_asked() {
    let files = [("t.kicad_sch", schematic("t", &[symbol("F1", "Clip", &field("Qty", "2"))]))];
    assert_eq!(reading(&files), "Clip=F1 !sheet-doubtful-row@t.kicad_sch:2");
    assert_eq!(reading_with(&files, Options::new().column("quantity", "Qty").unwrap()), "Clip=F1×2");
    assert!(reading_with(&files, Options::new().column("level", "Qty").unwrap()).starts_with("!sheet-idle-flag"));
}

#[test]
fn a_missing_or_recursive_sheet_is_an_error_at_its_place() {
    assert_eq!(flat(&[symbol("R1", "1k", ""), sheet("a", "gone.kicad_sch", "")]), "!kicad-sheet@t.kicad_sch:3");
    let top = schematic("t", &[sheet("a", "s.kicad_sch", ""), sheet("b", "s.kicad_sch", "")]);
    let sub = schematic("s", &[sheet("c", "./t.kicad_sch", "")]);
    assert_eq!(reading(&[("t.kicad_sch", top), ("s.kicad_sch", sub)]), "!kicad-sheet@s.kicad_sch:2");
}

#[test]
fn one_sheet_of_a_project_and_a_variant_are_not_taken_for_the_board() {
    let lone = symbol("R1", "1k", &instances(&[("/top/a", "R1")]));
    assert_eq!(flat(&[lone]), "1k=R1 !kicad-part-of-design@t.kicad_sch:1");
    let varied = r#"(instances (project "t" (path "/t" (reference "R1") (variant (name "Lite") (dnp yes)))))"#;
    assert_eq!(flat(&[symbol("R1", "1k", varied)]), "1k=R1 !kicad-part-of-design@t.kicad_sch:2");
}

#[test]
fn broken_and_old_files_are_named() {
    let whole = schematic("t", &[symbol("R1", "1k", "")]);
    let open = |text: String| reading(&[("t.kicad_sch", text)]);
    assert_eq!(open(whole.replace("\"1k\"", "\"1k")), "!kicad-syntax@t.kicad_sch:2");
    assert_eq!(open(whole.replace("\n)", "\n<<<<<<< HEAD\n)")), "!kicad-syntax@t.kicad_sch:3");
    assert_eq!(open(whole.clone() + "\n)"), "!kicad-syntax@t.kicad_sch:4");
    assert_eq!(open(whole.replace("kicad_sch", "kicad_pcb")), "!kicad-syntax@t.kicad_sch:1");
    assert_eq!(open(format!("\u{feff}# A comment\r\n{}", whole.replace('\n', "\r\n"))), "1k=R1");
    let old = "EESchema Schematic File Version 4\n".to_owned();
    assert_eq!(open(old.clone()), "!kicad-legacy@t.kicad_sch:1");
    assert_eq!(reading(&[("t.sch", old.clone())]), "!kicad-legacy@t.sch:1");
    assert_eq!(reading(&[("t.kicad_pro", "{}".into()), ("t.sch", old)]), "!kicad-legacy@t.sch:1");
}

#[test]
fn nesting_and_size_have_limits() {
    assert_eq!(reading(&[("t.kicad_sch", "(kicad_sch ".repeat(100_000))]), "!limit-exceeded@t.kicad_sch:1");
    let chain = |length: usize, uses: usize, symbols: usize| {
        let names: Vec<_> = (0..=length).map(|at| format!("{at}.kicad_sch")).collect();
        let contents = |at: usize| match names.get(at + 1) {
            Some(next) => (0..uses).map(|copy| sheet(&copy.to_string(), next, "")).collect(),
            None => vec![symbol("R1", "1k", ""); symbols],
        };
        reading(&(0..=length).map(|at| (&*names[at], schematic("t", &contents(at)))).collect::<Vec<_>>())
    };
    assert_eq!(chain(32, 1, 1), "1k=R1");
    assert_eq!(chain(33, 1, 1), "!limit-exceeded@32.kicad_sch:2");
    assert_eq!(chain(2, 30, 300), "!limit-exceeded@0.kicad_sch:1");
}

#[test]
fn a_schematic_that_is_cut_short_never_gives_parts() {
    let whole = schematic("t", &[symbol("R1", "1 kΩ \\\"5%\\\"", &instances(&[("/t", "R1")])), symbol("R2", "2k", "")]);
    for (end, _) in whole.char_indices() {
        assert!(reading(&[("t.kicad_sch", whole[..end].into())]).starts_with("!kicad-syntax"), "{}", &whole[..end]);
    }
}

#[test]
fn the_order_of_symbols_changes_nothing() {
    let mut random = fastrand::Rng::with_seed(19);
    for _ in 0..20 {
        let part = |at: usize| {
            let fields = field("Footprint", ["", "R_0402", "R_0603"][random.usize(..3)]);
            symbol(&format!("R{at}"), ["1k", "2k"][random.usize(..2)], &fields)
        };
        let mut parts: Vec<_> = (1..12).map(part).collect();
        let expected = flat(&parts);
        assert_eq!(expected.matches('R').count(), 11);
        random.shuffle(&mut parts);
        assert_eq!(flat(&parts), expected);
    }
}
