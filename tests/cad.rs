use calamine::{Reader, Xlsx};

use crate::sandbox::Sandbox;

const BUILD: &str = "bom-bolts build examples/standard-parts -o out --backend";

#[test]
fn a_licence_keeps_out_what_it_cannot_combine_and_says_so() {
    let (sandbox, base) = (Sandbox::new(), "examples/standard-parts/openscad/bearings/bearings.base");
    sandbox.edit(base, "MIT <http://opensource.org/licenses/MIT>", "GPL 2.0+ <http://www.gnu.org/licenses/gpl-2.0>");
    for license in ["", "--license gpl3", "--license 'GPL 3.0+'"] {
        assert_eq!(sandbox.ok(&format!("{BUILD} openscad {license}")), "Wrote out: 4 classes\n");
    }
    assert!(sandbox.read("out/CREDITS.txt").contains("gpl-2.0>\n  openscad/bearings/bearings.scad: The bom authors"));
    let said = sandbox.ok(&format!("{BUILD} openscad --license 'LGPL 3.0'"));
    assert!(
        said.contains("bearings.scad: GPL 2.0+ cannot be combined under LGPL 3.0\nLeft out class radial_bearing"),
        "{said}"
    );
    assert!(!sandbox.path("out/base/bearings").exists() && !sandbox.read("out/CREDITS.txt").contains("bearings"));
    assert!(sandbox.edit(base, "GPL 2.0+", "Own").ok(&format!("{BUILD} openscad")).contains("Own is not a licence"));
    assert!(sandbox.ok(&format!("{BUILD} freecad")).contains("Skipped 1 class with no data"));
    sandbox.fails(&format!("{BUILD} html --license WTF"), 2, &["expected CC0 1.0"]);
}

#[test]
#[cfg(unix)]
fn a_build_replaces_only_its_own_files_and_a_failed_one_none() {
    let sandbox = Sandbox::new();
    sandbox.write("out/mine.scad", "mine").fails(&format!("{BUILD} html"), 2, &["in use"]);
    std::fs::remove_dir_all(sandbox.path("out")).unwrap();
    sandbox.ok(&format!("{BUILD} html"));
    sandbox.write("out/classes/mine.scad", "mine").ok(&format!("{BUILD} openscad"));
    assert_eq!(
        (sandbox.read("out/classes/mine.scad").as_str(), sandbox.path("out/index.html").exists()),
        ("mine", false)
    );

    let file = sandbox.write("secret", "secret").path("examples/standard-parts/openscad/bearings/bearings.scad");
    std::fs::remove_file(&file).unwrap();
    std::os::unix::fs::symlink(sandbox.path("secret"), file).unwrap();
    sandbox.fails(&format!("{BUILD} openscad"), 1, &["leads outside the repository"]);
    assert!(sandbox.read("out/base/bearings/bearings.scad").starts_with("module"));
}

#[test]
fn a_design_table_has_the_documented_layout() {
    let sandbox = Sandbox::new();
    let base = "
- {filename: nut.sldprt, type: solidworks, suffix: iso, author: A <a@example.org>,
   license: MIT <http://opensource.org/licenses/MIT>, params: {D1@Sketch1: s, D1@Boss: m},
   metadata: {Thread: key, $DESCRIPTION: name}, classes: [{classid: hex_nut, naming: '=nut/%(key)s'}]}";
    sandbox.write("examples/standard-parts/solidworks/fasteners/fasteners.base", base);
    sandbox
        .write("examples/standard-parts/solidworks/fasteners/nut.sldprt", "model")
        .ok(&format!("{BUILD} solidworks"));
    assert_eq!(sandbox.read("out/fasteners/nut.sldprt"), "model");

    let mut book: Xlsx<_> = calamine::open_workbook(sandbox.path("out/fasteners/nut-iso.xlsx")).unwrap();
    assert_eq!(book.defined_names(), [("Family".into(), "Sheet1!$A$2".into())]);
    let cells = book.worksheet_range("Sheet1").unwrap();
    let rows: Vec<_> =
        cells.rows().map(|row| row.iter().map(ToString::to_string).collect::<Vec<_>>().join("|")).collect();
    assert_eq!((cells.start(), rows.len()), (Some((1, 0)), 7));
    assert_eq!(
        rows[..2],
        ["|D1@Sketch1|D1@Boss|$PRP@Thread|$DESCRIPTION", "=nut_M3|5.5|2.4|M3|Hexagon nut ISO 4032 M3"]
    );
}

#[test]
fn a_file_whose_helper_has_no_licence_is_left_out_with_it() {
    let (sandbox, folder) = (Sandbox::new(), "examples/standard-parts/openscad/bearings");
    sandbox.write(&format!("{folder}/ring.scad"), "").edit(
        &format!("{folder}/bearings.scad"),
        "module",
        "use <ring.scad>\nmodule",
    );
    let said = sandbox.ok(&format!("{BUILD} openscad"));
    assert!(said.contains("ring.scad: no base gives") && said.contains("Left out class radial_bearing"), "{said}");
}
