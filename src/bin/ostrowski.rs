//! The `ostrowski` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().collect();
    ExitCode::from(ostrowski::command_line::execute(&words))
}
