const PAGE: &str = "docs/diagnostics.md";

pub(crate) fn run() -> anyhow::Result<()> {
    Ok(std::fs::write(crate::repository().join(PAGE), reference())?)
}

fn reference() -> String {
    let mut page = "# Diagnostics\n\n<!-- `cargo xtask docs` generates this page from the code. -->\n\n\
        Every error and warning has a code that never changes. `bom explain CODE` prints its entry here, `--allow CODE`\n\
        silences a warning, and `--strict` makes every warning an error.\n"
        .to_owned();
    for (heading, codes) in bom_cli::code_groups() {
        page += &format!("\n## {heading}\n");
        for code in codes {
            page += &format!("\n### `{}` ({})\n\n{}\n", code.name(), code.severity(), code.explanation());
        }
    }
    page
}

#[test]
fn the_reference_is_current() {
    let page = std::fs::read_to_string(crate::repository().join(PAGE)).unwrap();
    assert!(page.replace("\r\n", "\n") == reference(), "{PAGE} is stale; run `cargo xtask docs`");
}

#[test]
fn no_two_codes_share_a_name() {
    let names: std::collections::HashSet<_> = bom_cli::codes().map(|code| code.name()).collect();
    assert_eq!(names.len(), bom_cli::codes().count());
}
