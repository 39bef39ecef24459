/// Where an item comes from. The text only serves to be compared.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// One definition, of which `use` may make several copies.
    Definition(Box<str>),
    /// A class of standard parts, with its parameters.
    StandardPart(Box<str>),
}
