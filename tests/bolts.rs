use serde_json::json;

use crate::sandbox::Sandbox;

const LIBRARY: &str = "examples/standard-parts";

#[test]
fn a_part_has_its_label_and_dimensions() {
    let part = Sandbox::new().json(&format!("bom-bolts part {LIBRARY} iso-4762 key=M6 l=12.5"));
    assert_eq!(
        json!([part["label"], part["designation"], part["parameters"]["t"]]),
        json!(["Socket cap screw ISO 4762 M6 x 12.5", "ISO4762", 3.3])
    );
}

#[test]
fn wrong_requests_list_what_is_valid() {
    let sandbox = Sandbox::new();
    sandbox.fails(&format!("bom-bolts part {LIBRARY} ISO4032 key=M9"), 1, &["M3, M4, M5, M6, M8, M10"]);
    sandbox.fails(&format!("bom-bolts part {LIBRARY} ISO4762 length=9 d=1"), 1, &["`key` and `l`", "cannot be set"]);
    sandbox.fails(&format!("bom-bolts part {LIBRARY} ISO4762 l=-9"), 1, &["not negative"]);
    sandbox.fails(&format!("bom-bolts part {LIBRARY} 'ISO 4763'"), 1, &["did you mean `ISO 4762`?"]);
    sandbox.write("m.bommm", format!("use \"{LIBRARY}\" as std\nfeature a from std \"ISO 4032\" [key=\"M7\"]"));
    sandbox.fails("bom list m.bommm", 1, &["m.bommm:2:31", "M6, M8"]);
}

#[test]
fn a_library_is_a_graph_and_can_be_searched() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.json(&format!("bom-bolts parts {LIBRARY}"))["parts"].as_array().unwrap().len(),
        2 * 30 + 6 + 6 + 15
    );
    assert_eq!(sandbox.json(&format!("bom show {LIBRARY} hex_nut/M6"))["attributes"]["s"], 10);
    assert_eq!(
        sandbox.json(&format!("bom-bolts search {LIBRARY}/data/bearings.blt GROOVE ball"))["matches"][0]["class"],
        "radial_bearing"
    );
    sandbox.edit(&format!("{LIBRARY}/data/bearings.blt"), "        width: width\n", "");
    let coverage = sandbox.json(&format!("bom-bolts check {LIBRARY} --coverage"));
    assert_eq!(coverage["coverage"][0]["lacks"].as_array().unwrap().last().unwrap(), "descriptions");
}
