//! The command for any source.

fn main() -> std::process::ExitCode {
    bom_cli::bom()
}
