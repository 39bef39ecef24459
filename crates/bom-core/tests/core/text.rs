use bom_core::{Source, codes, text::natural_cmp};

#[test]
fn every_way_of_saving_gives_the_same_text() {
    let (clean, windows) = ("Würfel 5 µm €\nzwei\n", "Würfel 5 µm €\r\nzwei\r\n");
    let little: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = format!("\u{feff}{windows}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let legacy = b"W\xfcrfel 5 \xb5m \x80\rzwei\r".to_vec();
    for bytes in [format!("\u{feff}{windows}").into(), [&[0xff, 0xfe], &little[..]].concat(), little, big, legacy] {
        assert_eq!(Source::decode("f", bytes).unwrap().text(), clean);
    }
    assert_eq!(Source::decode("f", b"\x89PNG\0\0\0\rIHDR\x01".to_vec()).unwrap_err().code(), &codes::NOT_TEXT);
}

#[test]
fn a_diagnostic_underlines_its_text_and_cannot_steer_a_terminal() {
    let source = Source::new("f.txt", "first\nä \u{1b}[2J wrong\n");
    let drawn = codes::CYCLE.says("message").at(&source.span(14..19)).with_help("mend it").render(true);
    assert!(drawn.contains("f.txt:2:8") && drawn.contains("help: mend it") && !drawn.contains('\u{1b}'), "{drawn}");
}

#[test]
fn names_sort_as_people_expect() {
    let mut names = ["M10", "m4", "M3", "M2.5", "M2"];
    names.sort_by(|a, b| natural_cmp(a, b));
    assert_eq!(names, ["M2", "M2.5", "M3", "m4", "M10"]);
}
