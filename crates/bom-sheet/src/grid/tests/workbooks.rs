use std::io::{Cursor, Write};

use rust_xlsxwriter::{Formula, Workbook};

use super::{read, refusal, sketch};

const FORMATS: [&str; 3] = ["xlsx", "xls", "ods"];

fn fixture(name: &str, format: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/{name}.{format}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The rows after the first, in every format.
#[track_caller]
fn holds(name: &str, wanted: &[&str]) {
    for format in FORMATS {
        assert_eq!(sketch("b", fixture(name, format))[1..], *wanted, "{format}");
    }
}

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn ods(rows: &str) -> Vec<u8> {
    zipped(&[("content.xml", &format!("<document-content><table name='A'>{rows}</table></document-content>"))])
}

fn xlsx(sheet: &str) -> Vec<u8> {
    zipped(&[
        ("xl/workbook.xml", "<workbook><sheet name='A' r:id='a'/></workbook>"),
        ("xl/_rels/workbook.xml.rels", "<Relationship Id='a' Type='x/worksheet' Target='/XL/a.xml'/>"),
        ("xl/a.xml", &format!("<worksheet>{sheet}</worksheet>")),
    ])
}

#[test]
fn groups_and_indentation() {
    holds("grouped", &["Leg|4", "(1) Foot|1", "(1) Bracket|2", "(2) Screw|3", "Top|1"]);
    holds("grouped-below", &["(1) Foot|1", "(2) Screw|3", "(1) Bracket|2", "Leg|4", "Top|1"]);
    holds("indented", &["Leg|4", "  Foot|1", "  Bracket|2", "    Screw|3", "Top|1"]);
}

#[test]
fn merges() {
    holds(
        "merged",
        &[
            "Name<down>|Qty<down>|Name|SKU",
            "Screw|4|Acme|S-1",
            "Screw<down>|6|Acme|S-1",
            "Nut|8|Acme|N-1",
            "Washer|8<down>|Acme|W-1",
            "Hinge|2|Acme|H-1",
            "Lid|1|Acme|L-1",
        ],
    );
    for format in FORMATS {
        assert_eq!(sketch("b", fixture("merged", format))[0], "Name|Qty|Supplier<+1>");
    }
}

#[test]
fn number_formats() {
    holds(
        "formats",
        &[
            "000417|Bolt|1200|£0.5|15%|2024-01-01",
            "000902|Belt|2.5 m|1234.567 €|7.5%|2024-02-29",
            "012-345|Rod|1.5|USD 3|0%|2024-03-01 12:30:00",
            "000903|Shim|2000|£0.25",
            "000904|Label|1|£0",
        ],
    );
}

#[test]
fn hidden_rows_and_sheets() {
    holds("hidden", &["Bolt|4|zinc", "(hidden) Nut|4", "(gap) Leg|2", "(hidden) (1) Foot|1", "Top|1"]);
    for format in FORMATS {
        let pages = read("b", fixture("hidden", format), None).unwrap();
        assert_eq!(pages.iter().map(|page| page.is_hidden).collect::<Vec<_>>(), [false, true]);
        assert_eq!(pages[0].place(&pages[0].rows[3], 1), "cell B5 of Parts");
    }
}

#[test]
fn links() {
    holds(
        "links",
        &[
            "Belt|1|Shop<https://shop.example/belt?a=1&b=2#size>",
            "Pulley|2|Buy<https://shop.example/pulley>",
            "Motor<https://shop.example/motor>|1",
        ],
    );
}

#[test]
fn error_values() {
    holds("errors", &["Bolt|4", "Nut|#DIV/0!<ErrorValue>", "Washer|2|#N/A<ErrorValue>", "Spare|0"]);
}

#[test]
fn strokes() {
    holds("struck", &["Bolt|4", "Rivet<struck>|9<struck>", "Screw M4|3", "Nut|2<struck>"]);
}

#[test]
fn formulas_without_a_result() {
    let mut book = Workbook::new();
    let formulas =
        [Formula::new("2*3"), Formula::new("2*2").set_result("4"), Formula::new(r#"HYPERLINK("http://s","A")"#)];
    book.add_worksheet().write_row(0, 0, formulas).unwrap();
    assert_eq!(sketch("b", book.save_to_buffer().unwrap()), ["=2*3<Uncalculated>|4|A<http://s>"]);

    let cells = "<c><f si='0'>D1</f><v/></c><c><f si='0'/></c><c t='str'><f>E1</f><v/></c><c><f>E1</f><v>0</v></c>";
    assert_eq!(sketch("b", xlsx(&format!("<row>{cells}</row>"))), ["=D1<Uncalculated>|=E1<Uncalculated>||0"]);
    assert_eq!(sketch("b", ods("<table-row><table-cell formula='of:=2*3'/></table-row>")), ["=2*3<Uncalculated>"]);
}

#[test]
fn an_empty_value_is_a_result_among_other_results() {
    let unsure = r#"<c><f>IF(D1,1,"")</f><v/></c>"#;
    assert_eq!(sketch("b", xlsx(&format!("<row>{unsure}</row>"))), [r#"=IF(D1,1,"")<Uncalculated>"#]);
    assert_eq!(sketch("b", xlsx(&format!("<row>{unsure}<c><f>D1</f><v>2</v></c></row>"))), ["|2"]);
}

#[test]
fn comments_and_phonetics_are_no_text() {
    let comment = "<table-row><table-cell><annotation><p>9</p></annotation><p>a<s/>b</p></table-cell></table-row>";
    assert_eq!(sketch("b", ods(comment)), ["a b"]);
    let phonetics = "<row><c t='inlineStr'><is><t>a_x000D_b</t><rPh><t>c</t></rPh></is></c></row>";
    assert_eq!(sketch("b", xlsx(phonetics)), ["a b"]);
}

#[test]
fn huge_areas_cost_little_or_are_refused() {
    let merged = "<row><c><v>1</v></c></row><mergeCell ref='A1:XFD1048576'/>";
    assert_eq!(sketch("b", xlsx(merged)), ["1<+16383>"]);
    for (rows, columns) in [(2_000_000_000_u64, 1), (1, 99_000_000_000_u64)] {
        let blank =
            format!("<table-row number-rows-repeated='{rows}'><table-cell number-columns-repeated='{columns}'/>");
        let row = format!("{blank}<table-cell><p>a</p></table-cell></table-row>");
        assert_eq!(refusal("b", ods(&row)), "limit-exceeded");
    }
}

#[test]
fn a_sheet_that_is_cut_short_is_refused() {
    assert_eq!(refusal("b", xlsx("<sheetData><row><c><v>1</v></c></row>")), "sheet-damaged");
}

#[test]
fn a_cell_of_ods_names_its_own_currency() {
    let priced = "<table-row><table-cell value-type='currency' currency='CAD' value='2.5'/></table-row>";
    assert_eq!(sketch("b", ods(priced)), ["CAD 2.5"]);
}

#[test]
fn what_a_sheet_does_not_show_is_not_read() {
    let cell = |text: &str| format!("<table-cell><p>{text}</p></table-cell>");
    let row = |cells: &str| format!("<table-row>{cells}</table-row>");
    let drawing = format!("<shapes><frame><table>{}</table></frame></shapes>", row(&cell("Legend")));
    let covered = "<table-cell number-columns-spanned='2'/><covered-table-cell><p>Old</p></covered-table-cell>";
    let ruby =
        "<ruby><ruby-base>Gear</ruby-base><ruby-text>giir</ruby-text></ruby><annotation><p>check</p></annotation>";
    assert_eq!(sketch("b", ods(&(drawing + &row(&cell(ruby)) + &row(covered)))), ["Gear"]);
}

#[test]
fn a_format_may_add_to_a_text() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    for (column, code) in [(0, "\"RES-\"@"), (1, "0;0;0;_(@_)")] {
        sheet.write_string_with_format(0, column, "10k", &rust_xlsxwriter::Format::new().set_num_format(code)).unwrap();
    }
    assert_eq!(sketch("b", workbook.save_to_buffer().unwrap()), ["RES-10k|10k"]);
}

#[test]
fn a_file_of_apples_numbers_is_named_as_such() {
    let fault = super::read("b.csv", zipped(&[("Index/Document.iwa", "")]), None).err().unwrap();
    assert!(fault.message().contains("Apple's Numbers"), "{}", fault.message());
}
