use bom_bolts::Library;
use bom_core::Diagnostics;

use crate::{edited, has_fault, load, new};

const START: &str = "- filename: f.x\n  author: A <a@example.org>\n  license: CC0 1.0 <http://creativecommons.org/publicdomain/zero/1.0/>\n  ";
const MODULE: &str = "type: module\n  modules: [{name: m, arguments: [d, fine], classids: [pin], parameters: {free: [fine], types: {fine: Bool}},
    connectors: {name: n, arguments: [l, location], locations: [tip]}}]";
const STL: &str = "type: stl\n  classids: [pin]";
const FCSTD: &str =
    "type: fcstd\n  objects: [{objectname: o, classids: [pin], proptoparam: {o: {Height: l, Label: name}}}]";
const SOLIDWORKS: &str =
    "type: solidworks\n  suffix: s\n  params: {D1@Sketch1: d}\n  classes: [{classid: pin, naming: '%(key)s'}]";

fn base(database: &str, text: &str) -> (Option<Library>, Diagnostics) {
    load(&new(), &[(&format!("{database}/c/c.base"), text), (&format!("{database}/c/f.x"), "")])
}

#[track_caller]
fn breaks(database: &str, rest: &str, from: &str, to: &str, code: &str, underlined: &str) {
    has_fault(base(database, &edited(&format!("{START}{rest}"), from, to)), code, underlined);
}

#[test]
fn every_type_is_read() {
    let drawings =
        ["type: drawing-dimensions\n  classids: [pin]", "type: drawing-connector\n  location: tip\n  classids: [pin]"];
    let function = "type: function\n  functions: [{name: f, classids: [pin]}]";
    let all = [
        ("openscad", MODULE),
        ("openscad", STL),
        ("freecad", function),
        ("freecad", FCSTD),
        ("solidworks", SOLIDWORKS),
    ];
    for (database, rest) in all.into_iter().chain(drawings.map(|rest| ("drawings", rest))) {
        let (library, faults) = base(database, &format!("{START}{rest}"));
        assert_eq!(faults.to_string(), "");
        assert_eq!(library.unwrap().bases()[0].classes[0].id, "pin");
    }
}

#[test]
fn bases_are_held_to_their_classes() {
    breaks("openscad", MODULE, "[pin]", "[pen]", "base", "pen");
    breaks("openscad", MODULE, "[d, fine]", "[e]", "parameter", "e");
    breaks("openscad", MODULE, "[l, location]", "[l]", "base", "l");
    breaks("openscad", MODULE, "[l, location]", "[k, location]", "connector-argument", "k");
    breaks("openscad", MODULE, "name: m", "name: m();", "name", "m();");
    breaks(
        "openscad",
        MODULE,
        "free: [fine], types: {",
        "free: [fine], literal: {d: 1}, types: {d: Length (mm), ",
        "assignment",
        "d",
    );
    breaks(
        "openscad",
        MODULE,
        "free: [fine], types: {",
        "free: [fine], literal: {d: 1}, types: {d: Number, ",
        "parameter",
        "d",
    );
    breaks("freecad", FCSTD, "Height: l", "Height: h", "parameter", "h");
    breaks("solidworks", SOLIDWORKS, "Sketch1: d", "Sketch1: e", "parameter", "e");
    breaks("solidworks", SOLIDWORKS, ", naming: '%(key)s'", "", "field", "classid");
    breaks("solidworks", SOLIDWORKS, "suffix: s", "suffix: ../s", "base", "../s");
    breaks("drawings", STL, "stl", "drawing-connectors", "field", "filename");
    breaks("freecad", STL, "stl", "stl", "base", "stl");
    has_fault(base("openscad", &format!("{START}{STL}\n{START}{STL}")), "base", "f.x");
}

#[test]
fn models_must_be_in_the_public_domain() {
    let (free, mit) =
        ("CC0 1.0 <http://creativecommons.org/publicdomain/zero/1.0/>", "MIT <http://opensource.org/licenses/MIT>");
    breaks("openscad", STL, free, mit, "license", mit);
    breaks("freecad", FCSTD, free, mit, "license", mit);
}

#[test]
fn files_must_be_there_and_be_named() {
    for (name, code) in [("g.x", "bolts-missing-file"), ("../../g.x", "bolts-base"), ("/g.x", "bolts-base")] {
        let faults = base("openscad", &edited(&format!("{START}{STL}"), "f.x", name)).1;
        assert_eq!(faults.iter().map(|fault| fault.code().name()).collect::<Vec<_>>(), [code, "bolts-stray-file"]);
    }
}
