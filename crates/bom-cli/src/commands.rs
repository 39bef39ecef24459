//! One module for each command: its arguments, its help, and the calls that it makes.

pub(crate) mod check;
pub(crate) mod completions;
pub(crate) mod explain;
pub(crate) mod joyent;
pub(crate) mod list;
pub(crate) mod show;
pub(crate) mod tree;
pub(crate) mod where_used;

use bom_core::Quantity;

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct Units {
    /// Build this many units
    #[arg(long, value_name = "N", default_value = "1", value_parser = positive)]
    qty: Quantity,
}

fn positive(text: &str) -> Result<Quantity, &'static str> {
    text.parse().ok().filter(|&number| number > Quantity::ZERO).ok_or("expected a number above 0")
}
