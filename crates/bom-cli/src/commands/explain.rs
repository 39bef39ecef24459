use bom_core::{Code, text::did_you_mean};

use crate::{
    failure::{Failure, Outcome},
    output,
};

/// Explain a diagnostic code, or list them all
#[derive(clap::Args)]
#[command(after_help = "Example:\n  {bom} explain cycle")]
pub(crate) struct Args {
    /// The name between the brackets, as in error[cycle]
    code: Option<String>,
}

pub(crate) fn code(name: &str) -> Result<&'static Code, String> {
    let name = name.rsplit('[').next().unwrap_or(name).trim_end_matches(']');
    crate::codes().find(|code| code.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
        let help = did_you_mean(name, crate::codes().map(Code::name)).unwrap_or("`bom explain` lists them".into());
        format!("there is no diagnostic `{name}`; {help}")
    })
}

impl Args {
    pub(crate) fn run(self) -> Outcome {
        let Some(name) = self.code else {
            return output::print(|out| {
                crate::codes().try_for_each(|code| writeln!(out, "{:8} {}", code.severity(), code.name()))
            });
        };
        let code = code(&name).map_err(Failure::Usage)?;
        output::print(|out| writeln!(out, "{}[{}]\n\n{}", code.severity(), code.name(), code.explanation()))
    }
}
