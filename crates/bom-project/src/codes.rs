bom_core::declare_codes! {
    /// The path is not a source of any known format. A source is a `.bommm` file, a spreadsheet, a folder with
    /// `manufacturers.json` (Joyent), a folder with `data/*.blt` or one `.blt` file (BOLTS), or a graph saved as `.json`.
    pub(crate) UNKNOWN_FORMAT = Error "unknown-format";
    /// Sources `use` each other in a circle, so none can be read first. Move what they share into another.
    pub(crate) USE_CYCLE = Error "use-cycle";
    /// An attribute after `use "path" as alias` is not one of the settings for reading a source.
    pub(crate) USE_SETTING = Error "use-setting";
}
