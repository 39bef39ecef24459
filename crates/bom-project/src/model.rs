use bom_bommm::{Linked, Setting};
use bom_core::{Bom, Diagnostics, NewItem, Span};
use bom_joyent::Database;

/// What a reader made of a source.
#[derive(Debug)]
pub(crate) enum Model {
    Graph(Bom),
    Joyent(Database),
}

impl Linked for Model {
    fn bom(&self) -> &Bom {
        match self {
            Self::Graph(bom) => bom,
            Self::Joyent(database) => database.bom(),
        }
    }

    fn is_library(&self) -> bool {
        false
    }

    fn standard_part(&self, _: &str, _: (&str, &Span), _: &[Setting], _: &mut Diagnostics) -> Option<NewItem> {
        None
    }
}
