bom_core::declare_codes! {
    /// A `.json` file is not a graph as `bom export` saves it: it is not JSON, or a key is missing, unknown, repeated or
    /// of the wrong type.
    pub(crate) INVALID = Error "graph-invalid";
    /// A saved graph has a `format_version` with a newer major number, so this release could misread it. Upgrade bom.
    pub(crate) VERSION = Error "graph-version";
    /// A saved graph of a newer minor version has a key that this release does not know, and skips.
    pub(crate) NEWER_KEY = Warning "graph-newer-key";
}
