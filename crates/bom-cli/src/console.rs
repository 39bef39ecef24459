//! Standard error: diagnostics, notes and progress.

use std::{
    io::{self, IsTerminal, Write},
    sync::mpsc::{self, RecvTimeoutError},
    time::Duration,
};

use bom_core::{
    Diagnostic,
    text::{counted, printable},
};

pub(crate) const MOST_ERRORS: usize = 100;

pub(crate) fn has_colour(stream: &impl IsTerminal) -> bool {
    let unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    stream.is_terminal() && !unwanted && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Prints a line. If standard error cannot be written, there is nowhere to say so.
pub(crate) fn say(line: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

/// Prints the warnings, and then the first errors, which so end up nearest the prompt.
pub(crate) fn diagnostics<'a>(faults: impl IntoIterator<Item = &'a Diagnostic>, most_errors: usize) {
    let (errors, warnings): (Vec<_>, Vec<_>) = faults.into_iter().partition(|fault| fault.is_error());
    let (colour, mut out) = (has_colour(&io::stderr()), io::BufWriter::new(io::stderr()));
    let mut shown = warnings.iter().chain(errors.iter().take(most_errors));
    let _ = shown.try_for_each(|fault| writeln!(out, "{}", fault.render(colour))).and_then(|()| out.flush());
    if errors.len() > most_errors {
        say(&format!("{} not shown; `--max-errors N` shows more", counted(errors.len() - most_errors, "more error")));
    }
}

/// Does `work`, with a spinner on a terminal once it has taken a second.
pub(crate) fn working<T>(message: &str, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            if ended.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout) {
                let spinner = indicatif::ProgressBar::new_spinner().with_message(printable(message).into_owned());
                while ended.recv_timeout(Duration::from_millis(100)) == Err(RecvTimeoutError::Timeout) {
                    spinner.tick();
                }
                spinner.finish_and_clear();
            }
        });
        let _running = running;
        work()
    })
}
