//! The command for Joyent part databases.

fn main() -> std::process::ExitCode {
    bom_cli::bom_joyent()
}
