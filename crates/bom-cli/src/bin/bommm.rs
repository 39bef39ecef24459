//! The command for the bommm language.

fn main() -> std::process::ExitCode {
    bom_cli::bommm()
}
