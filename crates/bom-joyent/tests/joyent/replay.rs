use crate::{files, leaves, load, part};

#[test]
fn replacements_come_first_and_all_at_once() {
    let log = "{'rev': 50, 'constituents': {'270-0001': 2, '270-0002': 5}},
        {'rev': 50, 'changes': {'replace': {'270-0001': '270-0002', '270-0002': '270-0001'}}},
        {'rev': 50, 'changes': {'add': {'270-0003': 1}, 'replace': {'270-0001': '270-0003'}}},
        {'rev': 50, 'changes': {'replace': {'270-0002': '270-0003'}, 'add': {'270-0001': 1}}},
        {'rev': 49, 'changes': {'remove': {'270-0003': 8}}}";
    let database = load(&files(&[part("500-0001", log)])).0.unwrap();
    assert_eq!(leaves(&database, "500-0001-02"), "270-0001=5 270-0002=2");
    assert_eq!(leaves(&database, "500-0001-03"), "270-0002=2 270-0003=6");
    assert_eq!(leaves(&database, "500-0001"), "270-0001=1 270-0003=8");
    assert_eq!(leaves(&database, "500-0001-05"), "270-0001=1");
}

#[test]
fn generic_properties_carry_forward() {
    let log =
        "{'rev': 1}, {'rev': 1, 'mfg': 'acme', 'ref': [{'uri': 'ftp://example.org/ü'}]}, {'rev': 1, 'mfg': 'joyent'}";
    let database = load(&files(&[part("500-0001", log)])).0.unwrap();
    let facts = |id| {
        let item = database.bom().find(id).unwrap();
        (item.attributes().get("manufacturer").unwrap().to_string(), item.references().len())
    };
    assert_eq!(
        ["500-0001-01", "500-0001-02", "500-0001-03"].map(facts),
        [("Joyent".into(), 0), ("Acme".into(), 1), ("Joyent".into(), 1)]
    );
    assert_eq!(database.bom().find("500-0001").unwrap().id(), "500-0001-03");
    assert!(database.bom().unreleased_warning("500-0001").is_some());
}

#[test]
fn dialects_mix_and_a_forgotten_dashroll_stays_a_leaf() {
    let snapshot = "{'pn': '500-0002', 'desc': 'd', 'dashroll': 3, 'rev': 50, 'constituents': [{'pn': '270-0001'}]}";
    let late = "{'pn': '500-0001', 'desc': 'd', 'first_dashroll': 7,
        'dashrolls': [{'rev': 50, 'constituents': {'500-0002-03': 2.0, '500-0002-01': 1}}]}";
    let (database, faults) = load(&files(&[snapshot, late]));
    assert_eq!(leaves(&database.unwrap(), "500-0001-07"), "270-0001=2 500-0002-01=1");
    assert_eq!(faults.iter().map(|fault| fault.code().name()).collect::<Vec<_>>(), ["joyent-unknown-contents"]);
}

#[test]
fn other_files_are_not_parts() {
    let mut files = files(&[part("500-0001", "{'rev': 1, 'ref': {'uri': 'parts/label spec.md'}}")]);
    files.insert("parts/label spec.md", "# Label");
    files.insert("parts/any/._0.json", [0, 5, 22, 7]);
    assert_eq!(load(&files).1.to_string(), "");
}
