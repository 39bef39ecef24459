bom_core::declare_codes! {
    /// The path is not a source of any known format. A source is a folder with `manufacturers.json`.
    pub(crate) UNKNOWN_FORMAT = Error "unknown-format";
}
