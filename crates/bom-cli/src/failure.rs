use std::io;

use bom_core::{Diagnostic, Diagnostics, codes::BAD_PATH};

use crate::console;

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

pub(crate) enum Failure {
    /// Still to be printed.
    Faults(Diagnostics),
    Usage(String),
    /// All is said, and this is the exit status.
    Exit(u8),
}

impl Failure {
    pub(crate) fn status_of(faults: &Diagnostics) -> u8 {
        if faults.iter().any(|fault| fault.code() == &BAD_PATH) { 2 } else { 1 }
    }

    pub(crate) fn writing(what: impl std::fmt::Display, error: &io::Error) -> Self {
        let help = match error.kind() {
            // Whoever closed the pipe has read all that they wanted.
            io::ErrorKind::BrokenPipe => return Self::Exit(0),
            io::ErrorKind::NotFound => "its folder must exist",
            io::ErrorKind::Other | io::ErrorKind::AlreadyExists => "no file was changed",
            io::ErrorKind::StorageFull | io::ErrorKind::FileTooLarge | io::ErrorKind::QuotaExceeded => {
                "free some space; no file was changed"
            }
            _ => "check the path, and that you may write there",
        };
        BAD_PATH.says(format!("cannot write {what}: {error}")).with_help(help).into()
    }
}

impl From<Diagnostics> for Failure {
    fn from(faults: Diagnostics) -> Self {
        Self::Faults(faults)
    }
}

impl From<Diagnostic> for Failure {
    fn from(fault: Diagnostic) -> Self {
        Self::Faults(fault.into())
    }
}

/// Prints what is still unsaid, and gives the exit status.
pub(crate) fn report(failure: Failure) -> u8 {
    match failure {
        Failure::Exit(status) => status,
        Failure::Usage(message) => {
            console::say(&format!("error: {message}"));
            2
        }
        Failure::Faults(faults) => {
            console::diagnostics(&faults, console::MOST_ERRORS);
            Failure::status_of(&faults)
        }
    }
}
