use crate::{files, load, part};

/// Asserts that there is exactly one fault, of this code, underlining this text.
#[track_caller]
fn breaks(parts: &[impl AsRef<str>], code: &str, underlined: &str) {
    let (database, faults) = load(&files(parts));
    let found: Vec<_> = faults
        .iter()
        .map(|f| (f.code().name().trim_start_matches("joyent-"), f.span().unwrap().text().replace('"', "'")))
        .collect();
    assert_eq!(found, [(code, underlined.into())], "{faults}");
    assert_eq!(database.is_none(), faults.has_errors());
    assert!(faults.iter().all(|fault| fault.help().is_some()));
}

#[track_caller]
fn log_breaks(dashrolls: &str, code: &str, underlined: &str) {
    breaks(&[part("500-0001", dashrolls)], code, underlined);
}

#[track_caller]
fn change_breaks(changes: &str, code: &str, underlined: &str) {
    log_breaks(
        &format!("{{'rev': 1, 'constituents': {{'270-0001': 2}}}}, {{'rev': 1, 'changes': {changes}}}"),
        code,
        underlined,
    );
}

#[track_caller]
fn oem_breaks(more: &str, code: &str, underlined: &str) {
    breaks(
        &[format!("{{'pn': '270-0009', 'desc': 'a \\'b\\' \\u00e4', 'mfg': 'acme', 'mfgpn': 'x', {more}}}")],
        code,
        underlined,
    );
}

#[test]
fn mandatory_properties() {
    breaks(
        &["{'desc': 'd', 'dashrolls': [{'rev': 1}]}"],
        "missing-property",
        "{'desc': 'd', 'dashrolls': [{'rev': 1}]}",
    );
    breaks(&["{'pn': '500-0001', 'dashrolls': [{'rev': 1}]}"], "missing-property", "'500-0001'");
    breaks(&["{'pn': '500-0001', 'desc': 'd'}"], "missing-property", "'500-0001'");
    breaks(&["{'pn': '500-0001', 'desc': 'd', 'dashroll': 1}"], "missing-property", "'500-0001'");
    breaks(&["{'pn': '270-0009', 'desc': 'd', 'mfg': 'acme'}"], "missing-property", "'270-0009'");
    breaks(&["{'pn': '270-0009', 'desc': 'd', 'mfgpn': 'x'}"], "missing-property", "'270-0009'");
    oem_breaks("'ref': {'title': 't'}", "missing-property", "{'title': 't'}");
    log_breaks("{}", "missing-property", "{}");
    log_breaks("{'rev': 1}, {'rev': 2}", "missing-property", "{'rev': 2}");
    change_breaks("{}", "missing-property", "{}");
}

#[test]
fn unsupported_properties() {
    oem_breaks("'dashrolls': [{'rev': 1}]", "misplaced-property", "'dashrolls'");
    breaks(
        &["{'pn': '500-0001', 'desc': 'd', 'mfgpn': 'x', 'dashrolls': [{'rev': 1}]}"],
        "misplaced-property",
        "'mfgpn'",
    );
    breaks(&["{'pn': '500-0001', 'desc': 'd', 'rev': 1, 'dashrolls': [{'rev': 1}]}"], "misplaced-property", "'rev'");
    log_breaks("{'rev': 1, 'mfgpn': 'x'}", "misplaced-property", "'mfgpn'");
    log_breaks("{'rev': 1, 'changes': {'add': {'270-0001': 1}}}", "misplaced-property", "'changes'");
    log_breaks("{'rev': 1}, {'rev': 1, 'constituents': {}}", "misplaced-property", "'constituents'");
    log_breaks("{'rev': 1, 'desc': 'other'}", "unknown-property", "'desc'");
    oem_breaks("'aliass': 'x'", "unknown-property", "'aliass'");
    oem_breaks("'mfg': 'acme'", "repeated-property", "'mfg'");
    log_breaks("{'rev': 1, 'constituents': {'270-0001': 1, '270-0001': 2}}", "repeated-property", "'270-0001'");
}

#[test]
fn values() {
    for rev in ["0", "100", "1.5", "'1'", "null"] {
        log_breaks(&format!("{{'rev': {rev}}}"), "invalid-value", rev);
    }
    for count in ["0", "-1", "0.5", "'2'", "1e30", "true"] {
        log_breaks(&format!("{{'rev': 1, 'constituents': {{'270-0001': {count}}}}}"), "invalid-value", count);
    }
    log_breaks("", "invalid-value", "[]");
    log_breaks(&format!("{}{{'rev': 2}}", "{'rev': 1, 'mfg': 'acme'},".repeat(99)), "invalid-value", "{'rev': 2}");
    oem_breaks("'alias': 7", "invalid-value", "7");
    oem_breaks("'eol': '2026-02-30'", "invalid-value", "'2026-02-30'");
    oem_breaks("'resources': [{'class': 'gpu', 'type': 't', 'size': 1}]", "invalid-value", "'gpu'");
    oem_breaks("'ref': {'uri': 'not a uri'}", "invalid-uri", "'not a uri'");
    oem_breaks("'refs': [{'uri': 'http://'}]", "invalid-uri", "'http://'");
    oem_breaks("'ref': {'uri': 'parts/none.md'}", "missing-specification", "'parts/none.md'");
    oem_breaks("", "syntax", "}");
    let long = format!("'{}'", "é".repeat(81));
    breaks(&[part("500-0001", "{'rev': 1}").replace("'d'", &long)], "long-description", &long);
}

#[test]
fn part_numbers() {
    for number in ["050-0001", "500-001", "500-0001-00", "500-0001-1", "500-000112", " 500-0001", "500-0001-01"] {
        breaks(&[part(number, "{'rev': 1}")], "part-number", &format!("'{number}'"));
    }
}

#[test]
fn change_logs() {
    change_breaks("{'add': {'270-0001': 1}, 'remove': {'270-0001': 1}}", "change-log", "'270-0001'");
    change_breaks("{'replace': {'270-0001': '270-0002'}, 'add': {'270-0001': 1}}", "change-log", "'270-0001'");
    change_breaks("{'replace': {'270-0001': '270-0002'}, 'remove': {'270-0001': 1}}", "change-log", "'270-0001'");
    change_breaks("{'remove': {'270-0002': 1}}", "change-log", "'270-0002'");
    change_breaks("{'remove': {'270-0001': 3}}", "change-log", "'270-0001'");
    change_breaks("{'replace': {'270-0002': '270-0003'}}", "change-log", "'270-0002'");
    change_breaks("{'replace': {'270-0001': '270-0008'}}", "missing-item", "'270-0008'");
}

#[test]
fn references_between_parts() {
    let holding =
        |rev: u8, child: &str| part("500-0001", &format!("{{'rev': {rev}, 'constituents': {{'{child}': 1}}}}"));
    let child = part("500-0002", "{'rev': 50}, {'rev': 50, 'mfg': 'acme'}, {'rev': 49, 'mfg': 'acme'}");
    breaks(&[&holding(1, "500-0002"), &child], "dashroll-reference", "'500-0002'");
    breaks(&[&holding(1, "500-0002-04"), &child], "missing-item", "'500-0002-04'");
    breaks(&[&holding(50, "500-0002-03"), &child], "unreleased-constituent", "'500-0002-03'");
    breaks(&[&holding(50, "500-0002-01"), &child], "inactive-dashroll", "'500-0002-01'");
    assert!(load(&files(&[&holding(49, "500-0002-01"), &child])).1.is_empty());
    breaks(&[holding(1, "270-0001-01")], "dashroll-reference", "'270-0001-01'");
    breaks(&[holding(1, "500-0001-01")], "cycle", "'500-0001-01'");
    breaks(&[&child, &child], "duplicate-definition", "'500-0002'");
    log_breaks("{'rev': 1, 'mfg': 'acne'}", "unknown-manufacturer", "'acne'");
    let twice = "{'pn': '500-0001', 'desc': 'd', 'dashroll': 1, 'rev': 1, 'constituents': [{'pn': '270-0001'}, {'pn': '270-0001'}]}";
    breaks(&[twice], "repeated-constituent", "'270-0001'");
}

#[test]
fn end_of_life_binds_only_the_active_dashroll_of_a_current_part() {
    let old = |eol| format!("{{'pn': '270-0009', 'desc': 'd', 'mfg': 'acme', 'mfgpn': 'x', 'eol': '{eol}'}}");
    let first = "{'rev': 50, 'constituents': {'270-0009': 1}}";
    breaks(&[old("2025-12-31"), part("500-0001", first)], "end-of-life", "'270-0009'");
    let replaced =
        part("500-0001", &format!("{first}, {{'rev': 50, 'changes': {{'replace': {{'270-0009': '270-0001'}}}}}}"));
    let retired = part("500-0001", first).replace("'desc'", "'eol': '2020-01-01', 'desc'");
    for parts in
        [[old("2026-01-01"), part("500-0001", first)], [old("2025-12-31"), replaced], [old("2025-12-31"), retired]]
    {
        assert_eq!(load(&files(&parts)).1.to_string(), "");
    }
}

#[test]
fn manufacturers() {
    let mut files = files(&[part("500-0001", "{'rev': 1}")]);
    files.insert("manufacturers.json", r#"[{"name": "acme", "title": "A"}, {"name": "acme"}]"#);
    let codes: Vec<_> = load(&files).1.iter().map(|fault| fault.code().name()).collect();
    assert_eq!(codes, ["joyent-missing-property", "duplicate-definition", "joyent-default-manufacturer"]);
}
