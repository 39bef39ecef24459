//! Prints the parts list of a source: `cargo run --example parts_list -- examples/printer/printer.bommm`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("name a source")?;
    let project = bom_project::open(path)?;
    for line in project.totals(None, &[], 1)?.leaves() {
        println!("{:>6} × {}", line.count(), line.item().name());
    }
    Ok(())
}
