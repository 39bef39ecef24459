use bom_core::Span;

use crate::{License, Parameters, Template};

/// The classes of one `.blt` file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Collection {
    /// Its id, which is also the name of its file.
    pub id: String,
    /// Its name, or else its id.
    pub name: String,
    /// What is in it.
    pub description: Option<String>,
    /// Each as `Name <address>`.
    pub authors: Vec<String>,
    /// The licence of its data.
    pub license: License,
    /// In written order.
    pub classes: Vec<Class>,
    pub(crate) span: Span,
}

/// Parts that differ only in their parameters.
#[derive(Debug)]
#[non_exhaustive]
pub struct Class {
    /// Its id, unique in the library.
    pub id: String,
    /// The id of its collection.
    pub collection: String,
    /// Its names and then its standards. There is at least one.
    pub designations: Vec<Designation>,
    /// Its parameters and tables.
    pub parameters: Parameters,
    /// Where its figures come from.
    pub source: String,
    /// Links to vendors and standards.
    pub urls: Vec<String>,
    /// Remarks and open questions.
    pub notes: Option<String>,
    pub(crate) span: Span,
}

/// One name or standard under which a class is known.
#[derive(Debug)]
#[non_exhaustive]
pub struct Designation {
    /// The safe name in 0.4; in 0.3 the standard as written, or else the id of the class.
    pub id: String,
    /// The name for people.
    pub name: String,
    /// The group that it belongs to.
    pub group: Option<String>,
    /// A few words on the class.
    pub description: Option<String>,
    /// How a part is labelled.
    pub label: Template,
    /// Present if this is a standard.
    pub standard: Option<Standard>,
    pub(crate) safe_label: Template,
    pub(crate) safe_group: Option<String>,
    pub(crate) span: Span,
}

impl Designation {
    pub(crate) fn is_same_standard(&self, other: &Self) -> bool {
        self.id == other.id && self.standard.is_some() && other.standard.is_some()
    }
}

/// What is known about a standard.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Standard {
    /// Who issued it.
    pub body: Option<String>,
    /// When.
    pub year: Option<u16>,
    /// Whether it is no longer in force.
    pub withdrawn: bool,
    /// The standards that it supersedes, as written.
    pub replaces: Vec<String>,
}

pub(crate) fn qualified(class: &Class, designation: &Designation) -> String {
    format!("{}:{}", class.id, designation.id)
}
