//! What this crate needs to know of other sources, without knowing their formats.

use std::{path::Path, rc::Rc};

use bom_core::{Bom, Diagnostics, NewItem, Span, Value};

/// One `[name=value]`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Setting {
    /// The name.
    pub name: String,
    /// The value.
    pub value: Value,
    /// The value as it was typed, without quotes: `0.50` stays `0.50`.
    pub text: String,
    /// The brackets and all between them.
    pub span: Span,
}

/// Opens the sources that `use` names.
pub trait Linker {
    /// The source at `path`, read with the `settings` that follow its alias. If there is none, `faults` says why.
    fn open(
        &mut self,
        path: &Path,
        at: &Span,
        settings: &[Setting],
        faults: &mut Diagnostics,
    ) -> Option<Rc<dyn Linked>>;
}

/// A source that `use` opened.
pub trait Linked {
    /// Its graph.
    fn bom(&self) -> &Bom;

    /// Whether it is a library of standard parts, for which `from` calls [`standard_part`](Self::standard_part).
    fn is_library(&self) -> bool;

    /// The leaf `id`, described as the part with this designation and these parameters.
    fn standard_part(
        &self,
        id: &str,
        designation: (&str, &Span),
        parameters: &[Setting],
        faults: &mut Diagnostics,
    ) -> Option<NewItem>;
}
