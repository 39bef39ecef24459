use std::fmt;

use bom_core::Quantity;

/// So many processor threads, memory modules, drives or network ports of one kind.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Resource {
    /// `cpu`, `memory`, `storage` or `nic`.
    pub class: &'static str,
    /// The file's `type`, such as `ssd`.
    pub kind: String,
    /// The size of one: MHz, GiB, GB or Gb/s, by class.
    pub size: Quantity,
    /// How many.
    pub count: Quantity,
}

impl fmt::Display for Resource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = match self.class {
            "cpu" => "MHz",
            "memory" => "GiB",
            "storage" => "GB",
            _ => "Gb/s",
        };
        write!(f, "{} × {} {unit} {}", self.count, self.size, self.kind)
    }
}
