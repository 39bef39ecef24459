use std::path::Path;

use bom_bommm::Setting;
use bom_core::{
    Diagnostic, Diagnostics, Files,
    text::{quoted, suggest_or_list},
};
use bom_joyent::Date;

use crate::{codes, format::Format};

/// As a message shows them.
#[rustfmt::skip]
const SETTINGS_OF_USE: [&str; 8] = [
    "as-of", "default-manufacturer", "sheet", "decimal=\"comma\"", "decimal=\"point\"", "column-ROLE", "encoding",
    "partial",
];

/// How to read a source, where the source itself does not say.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) joyent: bom_joyent::Options,
    pub(crate) sheet: bom_sheet::Options,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// The defaults, with today as the date.
    pub fn new() -> Self {
        let mut joyent = bom_joyent::Options::default();
        joyent.as_of = Some(Date::today());
        Self { joyent, sheet: bom_sheet::Options::new() }
    }

    /// Sets the day on which a Joyent database's `eol` dates are judged.
    pub fn as_of(&mut self, day: Date) -> &mut Self {
        self.joyent.as_of = Some(day);
        self
    }

    /// Sets the manufacturer of Joyent parts without `mfg`.
    pub fn default_manufacturer(&mut self, name: &str) -> &mut Self {
        self.joyent.default_manufacturer = Some(name.into());
        self
    }

    /// What spreadsheets leave ambiguous, to be set.
    pub fn sheets(&mut self) -> &mut bom_sheet::Options {
        &mut self.sheet
    }

    /// Whether [`for_use`](Self::for_use) knows this name. `column-height` is free for a parameter.
    pub(crate) fn is_setting_of_use(name: &str) -> bool {
        match name.strip_prefix("column-") {
            Some(role) => bom_sheet::Options::new().column(role, "").is_ok(),
            None => ["as-of", "default-manufacturer", "sheet", "decimal", "encoding", "partial"].contains(&name),
        }
    }

    /// These options, with the settings of one `use` statement.
    pub(crate) fn for_use(&self, settings: &[Setting]) -> Result<Self, Diagnostic> {
        let mut options = self.clone();
        let names_its_own = settings.iter().any(|setting| setting.name == "sheet" || setting.name == "encoding");
        options.sheet.for_any_file(!names_its_own);
        for setting in settings {
            options.follow(setting)?;
        }
        Ok(options)
    }

    fn follow(&mut self, Setting { name, text, span, .. }: &Setting) -> Result<(), Diagnostic> {
        let refuse = |message: String, help: &str| codes::USE_SETTING.says(message).at(span).with_help(help);
        match (name.as_str(), name.strip_prefix("column-")) {
            ("as-of", _) => {
                let day =
                    text.parse().map_err(|why| refuse(format!("`as-of` is {}", quoted(text)), &format!("{why}")))?;
                self.as_of(day);
            }
            ("default-manufacturer", _) => {
                self.default_manufacturer(text);
            }
            ("sheet", _) => {
                self.sheet.sheet(text);
            }
            ("partial", _) if text == "true" => {
                self.sheet.partial();
            }
            ("partial", _) if text == "false" => {}
            ("encoding", _) => {
                self.sheet.encoding(text).map_err(|why| refuse(why, "write it like `[encoding=\"windows-1250\"]`"))?;
            }
            ("decimal", _) if text == "comma" || text == "point" => {
                self.sheet.decimal_comma(text == "comma");
            }
            (_, Some(role)) => {
                self.sheet
                    .column(role, text)
                    .map_err(|why| refuse(why, "write it like `[column-quantity=\"Qty\"]`"))?;
            }
            _ => {
                let problem = format!("{} is not a setting of `use`", quoted(name));
                return Err(refuse(problem, &suggest_or_list(name, SETTINGS_OF_USE)));
            }
        }
        Ok(())
    }

    /// These options, with the settings that follow the path of a price list.
    pub(crate) fn for_price_list(&self, settings: &[Setting]) -> Result<Self, Diagnostic> {
        let valid = ["sheet", "decimal", "encoding", "column-ROLE"];
        let is_valid = |name: &str| valid.contains(&name) || name.starts_with("column-");
        let Some(Setting { name, span, .. }) = settings.iter().find(|setting| !is_valid(&setting.name)) else {
            return self.for_use(settings);
        };
        let help = format!("{}; the supplier's own attributes go before `from`", suggest_or_list(name, valid));
        Err(codes::USE_SETTING
            .says(format!("{} is not a setting of a price list", quoted(name)))
            .at(span)
            .with_help(help))
    }

    /// How a spreadsheet is read, even one with errors. Nothing if it cannot be opened, or is another kind of source.
    #[doc(hidden)]
    pub fn inspect(&self, files: &dyn Files, path: &Path, faults: &mut Diagnostics) -> Option<bom_sheet::Inspection> {
        if faults.keep(Format::of(files, path))? != Format::Sheet {
            let fault = codes::UNKNOWN_FORMAT.says(format!("`{}` is not a spreadsheet", path.display()));
            faults.push(fault.with_help("`bom check` reports on any source"));
            return None;
        }
        bom_sheet::Sheet::inspect(files, path, &self.sheet, faults)
    }
}
