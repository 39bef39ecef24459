//! What is very large or damaged, and what goes wrong while writing.

use crate::sandbox::Sandbox;

const HEAD: &str =
    "id: a\nauthor: A <a@example.org>\nlicense: MIT <http://opensource.org/licenses/MIT>\nblt-version: 0.4\n";

fn repeated(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn every_command_takes_a_deep_chain_and_millions_of_paths() {
    let sandbox = Sandbox::new();
    sandbox.write("chain.bommm", repeated(30_000, |at| format!("n{at} = n{}\n", at + 1)));
    sandbox.write(
        "paths.bommm",
        repeated(25, |at| format!("n{at} = n25{}\n", repeated(24 - at, |step| format!(", n{}", at + 1 + step)))),
    );
    assert_eq!(sandbox.counts("chain.bommm"), "n30000=1");
    assert_eq!(sandbox.counts("paths.bommm"), "n25=16777216");
    for source in ["chain.bommm", "paths.bommm"] {
        let exports = ["html", "svg", "dot", "cyclonedx", "json"].map(|format| format!("export --format {format}"));
        for command in
            ["tree", "variants", "order", "diff --from-item n1"].into_iter().chain(exports.iter().map(String::as_str))
        {
            assert_ne!(sandbox.ok(&format!("bom {command} {source}")), "");
        }
    }
}

#[test]
fn past_a_limit_comes_a_refusal() {
    let sandbox = Sandbox::new();
    let aliases = repeated(12, |at| format!("a{}: &a{} [{}]\n", at + 1, at + 1, format!("*a{at},").repeat(9)));
    for (name, text) in [
        ("attributes.bommm", format!("feature a {} is b", repeated(1001, |at| format!("[k{at}]")))),
        ("statements.bommm", "use ".repeat(1_000_001)),
        ("cells.csv", format!("Name,Qty\na,1{}", ",".repeat(10_000_000))),
        ("hidden.blt", format!("{HEAD}classes: {}", "{a: \"}\", b: ".repeat(200))),
        ("aliases.blt", format!("{HEAD}a0: &a0 [x]\n{aliases}")),
    ] {
        sandbox.write(name, text).fails(&format!("bom list {name}"), 1, &["limit-exceeded"]);
    }
    sandbox.write("errors.bommm", "feature a is *\n".repeat(250)).fails(
        "bom check errors.bommm",
        1,
        &["150 more errors"],
    );
}

#[test]
fn a_column_is_counted_in_characters_however_long_the_line() {
    let sandbox = Sandbox::new();
    sandbox.write("m.bommm", format!("// é\na = \"{}\", *", "é".repeat(3000))).fails(
        "bom check m.bommm",
        1,
        &["m.bommm:2:3009"],
    );
}

#[test]
#[cfg(unix)]
fn a_write_that_fails_changes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("out/page.html", "old").ok("bom-bolts build examples/standard-parts --backend html -o out/site");
    for line in [
        "bom export examples/printer/printer.bommm -o out/page.html",
        "bom-bolts build examples/standard-parts --backend freecad -o out/site",
    ] {
        let command = sandbox.command(line);
        let mut limited = std::process::Command::new("sh");
        limited.args(["-c", "ulimit -f 1; exec \"$@\"", "sh"]).arg(command.get_program()).args(command.get_args());
        assert_eq!(limited.current_dir(sandbox.path("")).output().unwrap().status.code(), Some(2), "{line}");
    }
    assert_eq!((sandbox.read("out/page.html").as_str(), sandbox.path("out/site/index.html").exists()), ("old", true));
    assert_eq!(std::fs::read_dir(sandbox.path("out")).unwrap().count(), 2);
}
