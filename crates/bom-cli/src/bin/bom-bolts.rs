//! The command for BOLTS libraries.

fn main() -> std::process::ExitCode {
    bom_cli::bom_bolts()
}
