use crate::Date;

/// What a database leaves to its reader.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The day on which `eol` dates are judged. Without one, no part is past its end of life.
    pub as_of: Option<Date>,
    /// The manufacturer of parts without `mfg`. Without one, `joyent`.
    pub default_manufacturer: Option<String>,
}

impl Options {
    pub(crate) fn manufacturer(&self) -> &str {
        self.default_manufacturer.as_deref().unwrap_or("joyent")
    }
}
