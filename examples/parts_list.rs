//! Prints the parts list of a source: `cargo run --example parts_list -- examples/storage-server`.

use bom_project::core::{Quantity, Selection};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("name a source")?;
    let project = bom_project::open(path)?;
    let totals = project.bom().root()?.totals(Quantity::ONE, &Selection::new())?;
    for line in totals.leaves() {
        println!("{:>6} × {}", line.count(), line.item().name());
    }
    Ok(())
}
